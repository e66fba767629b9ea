"""How bad can tomorrow be, and how sure is that?"""
