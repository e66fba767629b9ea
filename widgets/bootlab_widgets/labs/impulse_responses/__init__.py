"""How often do bands cover, horizon by horizon?"""
