return { name = "dg7", family = "dg", degree = 7 }
