"""The estimators: pure functions from data frames to estimates."""
