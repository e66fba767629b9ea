// A wide table or formula scrolls sideways, and the keyboard must be able to scroll it too.
setInterval(() => {
  for (const wide of document.querySelectorAll(".jp-RenderedMarkdown :is(table, pre, mjx-container):not([tabindex])")) {
    if (wide.scrollWidth > wide.clientWidth) wide.tabIndex = 0;
  }
}, 1000);
