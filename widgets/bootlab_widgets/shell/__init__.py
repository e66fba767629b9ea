"""What a lab is made of: settings, sidebar, toolbar, links, and the base class that joins them."""
