"""The jackknife and the bootstrap of a notebook's own estimator.

An estimator is a function of `copies`, which says how often each row of each table counts. The estimate
counts each once; the jackknife gives one unit's rows 0; the bootstrap counts each as often as it is drawn.
"""

from depmlib._notebook.resampling.sample import Copies as Copies
from depmlib._notebook.resampling.sample import Estimator as Estimator
from depmlib._notebook.resampling.sample import changes as changes
from depmlib._notebook.resampling.sample import random_numbers as random_numbers
from depmlib._notebook.resampling.sample import within_groups
from depmlib._notebook.resampling.tows import Production as Production
from depmlib._notebook.resampling.tows import Tows
from depmlib._notebook.resampling.trawls import Adults as Adults
from depmlib._notebook.resampling.trawls import Trawls

__all__ = ["Tows", "Trawls", "within_groups"]
