"""Where does coverage error come from, and how fast does it shrink?"""
