"""Turning a student's files into functions that can be called, whatever else the files hold."""
