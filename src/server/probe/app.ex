defmodule Plume.App do
  @moduledoc "Reads the project's configuration, changes it in memory, and starts the app."

  alias Plume.Term

  @spec describe() :: map()
  def describe do
    %{
      repos: for({_app, repo} <- repos(), do: describe_repo(repo)),
      endpoints: for({app, endpoint} <- endpoints(), do: describe_endpoint(app, endpoint))
    }
  end

  @doc "Points the repo at another database, and gives the one that it then uses."
  @spec use_database(String.t(), String.t()) :: String.t()
  def use_database(name, database) do
    {app, repo} = named(repos(), name)
    config = repo.config() |> Keyword.delete(:url) |> Keyword.put(:database, database)
    Application.put_env(app, repo, Keyword.put(config, :stacktrace, true), persistent: true)
    repo.config()[:database]
  end

  @spec pending_migrations(String.t()) :: [String.t()]
  def pending_migrations(name) do
    {_app, repo} = named(repos(), name)
    {:ok, migrations, _started} = Ecto.Migrator.with_repo(repo, &Ecto.Migrator.migrations/1)
    for {:down, version, title} <- migrations, do: "#{version}_#{title}"
  end

  @doc "Starts the app as `mix phx.server` does. With `move`, it serves at another address."
  @spec start(map()) :: :ok
  def start(%{"endpoint" => name} = args) do
    if move = args["move"], do: move(named(endpoints(), name), move)
    Application.put_env(:phoenix, :serve_endpoints, true, persistent: true)
    Mix.Task.rerun("app.start", ["--no-compile"])
    :ok
  end

  @doc "On a busy machine a pool gives up on a checkout, which would look like a test that fails."
  @spec wait_for_connections() :: :ok
  def wait_for_connections do
    for {app, repo} <- repos(),
        Application.get_env(app, repo),
        do: configure(app, repo, queue_target: 10_000)

    :ok
  end

  @doc "The project's own applications."
  @spec applications() :: [atom()]
  def applications do
    siblings = for {app, options} <- declared_deps(), options[:in_umbrella], do: app
    children = Map.keys(Mix.Project.apps_paths() || %{})
    List.wrap(Mix.Project.config()[:app]) ++ children ++ siblings
  end

  @spec modules() :: [module()]
  def modules, do: Enum.flat_map(applications(), &(Application.spec(&1, :modules) || []))

  @spec repos() :: [{atom(), module()}]
  def repos, do: configured(:__adapter__)

  defp endpoints, do: configured(:__sockets__)

  # A repo or an endpoint is a key of its application's environment.
  defp configured(marker) do
    for app <- applications(),
        {key, value} <- Enum.sort_by(Application.get_all_env(app), &elem(&1, 0)),
        module <- if(key == :ecto_repos, do: value, else: [key]),
        is_atom(module) and String.starts_with?(Atom.to_string(module), "Elixir."),
        Code.ensure_loaded?(module) and function_exported?(module, marker, 0),
        uniq: true,
        do: {app, module}
  end

  defp declared_deps do
    for dep <- Mix.Project.config()[:deps] || [],
        options = elem(dep, tuple_size(dep) - 1),
        is_list(options),
        do: {elem(dep, 0), options}
  end

  defp named(pairs, name) do
    module = Term.module!(name)
    List.keyfind(pairs, module, 1) || raise "The app does not configure #{name}."
  end

  defp describe_repo(repo) do
    config = repo.config()

    %{
      name: inspect(repo),
      adapter: inspect(repo.__adapter__()),
      migrates: repo in Application.get_env(config[:otp_app], :ecto_repos, []),
      database: text(config[:database]),
      host: text(config[:socket_dir] || config[:hostname]),
      port: text(config[:port]),
      username: text(config[:username]),
      password: text(config[:password])
    }
  end

  defp describe_endpoint(app, endpoint) do
    config = Application.get_env(app, endpoint)
    scheme = if config[:https] && !config[:http], do: :https, else: :http

    %{
      name: inspect(endpoint),
      scheme: scheme,
      host: text(config[:url][:host]),
      port: config[scheme] && text(Keyword.get(config[scheme], :port, 4000))
    }
  end

  defp move({own_app, own}, %{"host" => host, "port" => port, "isAside" => aside?}) do
    for {app, endpoint} <- endpoints(),
        aside?,
        do: configure(app, endpoint, server: false, watchers: [])

    http = Keyword.merge(Application.get_env(own_app, own)[:http] || [], ip: {127, 0, 0, 1})

    configure(own_app, own,
      server: true,
      http: Keyword.put(http, :port, port),
      https: false,
      url: [host: host, port: port, scheme: "http"],
      check_origin: :conn
    )
  end

  defp configure(app, key, changes) do
    config = Keyword.merge(Application.get_env(app, key), changes)
    Application.put_env(app, key, config, persistent: true)
  end

  defp text({:system, variable}), do: System.get_env(variable)
  defp text(value) when is_binary(value) or is_integer(value), do: to_string(value)
  defp text(_other), do: nil
end
