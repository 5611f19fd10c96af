"""A whole class: downloads, rosters, policy, marks and what goes back to the gradebook."""
