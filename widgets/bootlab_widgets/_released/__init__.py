"""The modules that the manuals of 0.1 and 0.2 imported to add a lab, found as `bootlab_widgets.NAME`."""
