"""Reading and writing files. Importing a module from here loads no heavy library."""
