"""From files as they were handed in to code that can be graded. Nothing here runs that code."""
