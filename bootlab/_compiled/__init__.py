"""The tuned kernels, written for the processor. Read `bootlab/textbook.py` for what they compute.

tests/core/test_kernels.py holds each one equal to a plain twin.
"""
