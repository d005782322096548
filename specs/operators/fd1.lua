return { name = "fd1", family = "fd", order = 1 }
