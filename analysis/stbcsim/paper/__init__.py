"""Reproduces Liu, Hélard, Hélard and Crussière's paper. configs/paper/reproduce starts it."""
