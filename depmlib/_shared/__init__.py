"""What every other part uses: errors, numbers, words, units, records and hashes."""
