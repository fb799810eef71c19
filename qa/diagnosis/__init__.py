"""Explanations of what is wrong with a series, and the evidence that decides between them.

Terms used in this package: a *witness* is evidence about one column that does not depend on the
columns it disagrees with. The *culprit* is the column that is wrong, and its cells are *accused*. A
*stretch* is a period of consecutive records. A *story* is an explanation's text for the user. The
three irradiances *close* where GHI = DNI·cos z + DHI.
"""
