return { name = "dg2", family = "dg", degree = 2 }
