"""Every setting, declared once, in groups by topic: its default, range, label and help.

A function takes the smallest group that holds what it reads. The public `Settings` is all the groups together, so it
can be given wherever a group is asked for. A Processing parameter is the setting's name in upper case.
"""
