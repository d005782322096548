return { name = "dg6", family = "dg", degree = 6 }
