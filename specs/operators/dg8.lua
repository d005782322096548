return { name = "dg8", family = "dg", degree = 8 }
