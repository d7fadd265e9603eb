# `mix run --no-start` runs this inside the user's project. It loads the modules beside it, compiled once for each
# version of Plume, Elixir and OTP, and serves the `plume` command until that ends.
sources = __DIR__ |> File.ls!() |> Enum.filter(&String.ends_with?(&1, ".ex")) |> Enum.sort()
source = Enum.map_join(sources, "\n", &File.read!(Path.join(__DIR__, &1)))
digest = :erlang.md5([source, System.version(), System.otp_release()])
cache = Path.join(to_string(:filename.basedir(:user_cache, ~c"plume")), Base.encode16(digest))

case File.read(cache) do
  {:ok, stored} ->
    for {module, binary} <- :erlang.binary_to_term(stored),
        do: {:module, _} = :code.load_binary(module, ~c"plume", binary)

  {:error, _} ->
    # An app may lack any of the libraries that the probe knows.
    before = Code.compiler_options(no_warn_undefined: :all)
    modules = Code.compile_string(source, "plume")
    Code.compiler_options(before)
    draft = "#{cache}.#{System.pid()}"

    with :ok <- File.mkdir_p(Path.dirname(cache)),
         :ok <- File.write(draft, :erlang.term_to_binary(modules)),
         do: File.rename(draft, cache)
end

apply(Plume.Link, :serve, [System.fetch_env!("PLUME_LINK")])
