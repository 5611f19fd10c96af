"""Labs as nbgrader assignments. Everything here needs the `nbgrader` extra."""
