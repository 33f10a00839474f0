"""Which rows of a table stay, once its faults are known."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from depmlib._inputs.tables.draft import Draft, Mask
from depmlib._inputs.tables.wording import reason

#: `invalid_rows: drop` is told of when it removes more than this share of a table, and more than two rows.
MANY = 0.1


def _dropped(draft: Draft, orphans: Mask) -> Mask:
    """Turn each fault into a problem or a dropped row."""
    keep, errors = ~orphans, []
    reasons: dict[str, Mask] = defaultdict(lambda: np.zeros_like(keep))
    for finding in draft.faults:
        positions = finding.positions[~orphans[finding.positions]]
        if finding.fault.firm or draft.source.invalid_rows == "error":
            errors.append(replace(finding, positions=positions))
        else:
            bad = keep & np.isin(draft.rows, draft.rows[positions])
            reasons[reason("dropped", column=finding.column, fault=finding.fault.message)] |= bad
            keep &= ~bad
    for why, rows in reasons.items():
        draft.leave_out(rows, why)
    draft.problems += draft.listed(draft.faults if reasons and not keep.any() else errors)
    dropped = ~keep & ~orphans
    lost, of = (len(np.unique(draft.rows[mask])) for mask in (dropped, ~orphans))
    if lost > max(2, MANY * of):
        commonest = max(reasons, key=lambda why: int(reasons[why].sum()))
        draft.warn("many_dropped", rows=lost, share=lost / of, reason=commonest)
    return dropped


def _unknown_counts(draft: Draft, dropped: Mask) -> Mask:
    """The dropped rows of eggs that stay with a blank count, since an absent row would mean no eggs."""
    faulty: dict[str, Mask] = defaultdict(lambda: np.zeros_like(dropped))
    for finding in draft.faults:
        faulty[finding.column][finding.positions] = True
    values, records = draft.values, dropped & ~faulty["row"]
    if not {"station", "count"} <= values.keys():
        return np.zeros_like(dropped)
    placed: Mask = (
        records & ~faulty["station"] & ~faulty["stage"] & ~faulty["age_h"] & ~pd.isna(values["station"])
    )
    if (lost := records & ~placed & (values["count"] != 0)).any():
        draft.warn("eggs_lost", rows=len(np.unique(draft.rows[lost])))
    values["count"][placed] = np.nan
    return placed


def settle(draft: Draft, orphans: Mask, empty: Mask) -> Mask:
    """The rows that stay. `orphans` have been left out already, and `empty` ones hold nothing."""
    dropped = _dropped(draft, orphans)
    keep = ~dropped & ~orphans
    if draft.table == "eggs" and dropped.any():
        return keep & ~empty | _unknown_counts(draft, dropped)
    return keep & ~empty
