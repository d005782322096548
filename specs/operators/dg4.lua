return { name = "dg4", family = "dg", degree = 4 }
