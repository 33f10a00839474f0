"""A harder sea: patches that span transects, young eggs patchier than old, and noise in all that is aged.

It shares no model with the plain sea but the stages' mean ages. Its noise levels are assumptions.
"""
