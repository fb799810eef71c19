"""How each file of a data set compares with the others, from a small profile of each."""
