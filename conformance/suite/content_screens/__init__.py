"""Screens of a recording's content. A screen can fail a clause or raise a doubt, and its silence shows nothing."""
