"""How can volatility identify shocks, and how sure can we be?"""
