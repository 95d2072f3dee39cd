// Stands in for Node's own modules, so that `replay` can run in a browser.
exports.setImmediate = () => new Promise((resolve) => setTimeout(resolve));
