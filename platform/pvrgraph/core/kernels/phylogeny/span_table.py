"""The columns of a span: the part of the species tree on which the children of one vertex are joined, in preorder."""

CLADE = 0  # the vertex of the species tree
END = 1  # the first row after its descendants
FIRST = 2  # the place of its first item, among the children sorted by their ancestors
TUCKED = 3  # so many items at this polytomy lie inside its speciation
LOOSE = 4  # so many more lie at this ancestor, each a gene of its own there
SPLITS = 5  # so many genes of this ancestor are put together from what lies below it
COPIES = 6  # so many genes there were at the top of its branch, before the duplications on it
WIDTH = 7
