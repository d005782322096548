return { name = "dg5", family = "dg", degree = 5 }
