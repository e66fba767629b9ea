"""What if the bootstrap's model is wrong?"""
