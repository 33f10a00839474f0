"""What differs between two runs, and its effect on the biomass."""
