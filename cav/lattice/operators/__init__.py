"""Row operators, their entries and matrices, and the decision whether two are equal for every number of columns."""
