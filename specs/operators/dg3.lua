return { name = "dg3", family = "dg", degree = 3 }
