"""The steps of the notebooks. Each applies the method that a survey asks for, and shows its working."""
