defmodule Plume.Database do
  @moduledoc "Named connections with the settings of the app's repo, and statements on them."

  alias Plume.Term

  @of_the_pool [:pool, :pool_size, :pool_count, :name, :url, :log, :telemetry_prefix]
  @timeout :timer.minutes(30)

  @doc "Gives `up`, `down` when the database does not exist, or why the server cannot be reached."
  @spec storage_status(String.t()) :: map()
  def storage_status(name) do
    repo = Term.module!(name)

    case repo.__adapter__().storage_status(repo.config()) do
      {:error, reason} -> %{status: "unreachable", reason: describe(reason)}
      status -> %{status: status}
    end
  end

  @spec connect(map()) :: :ok
  def connect(%{"connection" => name, "repo" => repo, "database" => database, "label" => label}) do
    {:ok, _} = Application.ensure_all_started(:postgrex)
    config = Keyword.drop(Term.module!(repo).config(), @of_the_pool)

    # A connection that came back by itself would have lost its snapshot.
    own = [
      database: database || config[:maintenance_database] || "postgres",
      parameters: Keyword.put(config[:parameters] || [], :application_name, label),
      backoff_type: :stop,
      max_restarts: 0,
      queue_target: 30_000
    ]

    {:ok, connection} = Postgrex.start_link(Keyword.merge(config, own))
    Process.put({__MODULE__, name}, {connection, Term.module!(repo)})
    :ok
  end

  @spec disconnect(String.t()) :: :ok
  def disconnect(name) do
    with {connection, _repo} <- Process.delete({__MODULE__, name}),
         true <- Process.alive?(connection),
         do: GenServer.stop(connection)

    :ok
  end

  @doc "With a `schema`, each row also comes as that schema loads it."
  @spec query(map()) :: map()
  def query(%{"connection" => name, "sql" => sql} = args) do
    {connection, repo} = Process.get({__MODULE__, name})
    options = [timeout: @timeout, mode: if(args["savepoint"], do: :savepoint, else: :transaction)]
    result = Postgrex.query!(connection, sql, Term.decode(args["params"] || []), options)
    rows = result.rows || []
    schema = args["schema"] && Term.module!(args["schema"])

    %{
      rows: for(row <- rows, do: Map.new(Enum.zip(result.columns, Term.encode(row)))),
      loaded: if(schema, do: Enum.map(rows, &load(repo, schema, {result.columns, &1})), else: [])
    }
  end

  @doc "Inserts rows, in order. One with a `key` changes the row that has it."
  @spec insert(String.t(), [map()]) :: :ok
  def insert(name, rows) do
    # This makes the atoms of every field and enum.
    :code.ensure_modules_loaded(Plume.App.modules())
    write = fn repo -> Enum.each(rows, &write(repo, &1)) end
    {:ok, :ok, _started} = Ecto.Migrator.with_repo(Term.module!(name), write)
    :ok
  end

  defp write(repo, %{"schema" => schema, "key" => key, "values" => values}) do
    Term.module!(schema)
    |> repo.get_by!(Term.decode_fields(key), log: false)
    |> Ecto.Changeset.change(Term.decode_fields(values))
    |> repo.update!(log: false)
  end

  defp write(repo, %{"schema" => schema, "values" => values}),
    do: repo.insert_all(Term.module!(schema), [Term.decode_fields(values)], log: false)

  defp write(repo, %{"sql" => sql, "params" => params}),
    do: repo.query!(sql, Term.decode(params), log: false)

  defp load(repo, schema, row) do
    Term.encode(repo.load(schema, row))["fields"]
  rescue
    ArgumentError -> nil
  end

  defp describe(%{__exception__: true} = error), do: Exception.message(error)
  defp describe(reason), do: inspect(reason)
end
