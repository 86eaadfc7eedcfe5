"""The experiments of the papers. Each is a function from `small` to its `Findings`."""
