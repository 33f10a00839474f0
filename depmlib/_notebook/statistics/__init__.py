"""Statistics that know nothing of fish: the ratio estimator, resampling and the delta method."""
