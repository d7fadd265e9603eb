[inputs: ["*.{ex,exs}", "test/*.exs"]]
