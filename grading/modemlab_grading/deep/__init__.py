"""The deep audit: how often a lab's grades are wrong."""
