return { name = "dg1", family = "dg", degree = 1 }
