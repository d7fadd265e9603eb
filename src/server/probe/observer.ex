defmodule Plume.Observer do
  @moduledoc """
  Reports what the app does for a browser. An activity is one request or one LiveView callback.
  Its statements, emails and jobs name it as their owner; those of background work are left out.
  """

  alias Plume.Outbox

  @max_body_bytes 256 * 1024
  @callbacks [
    [:live_view, :mount],
    [:live_view, :handle_params],
    [:live_view, :handle_event],
    [:live_component, :handle_event]
  ]

  @spec attach() :: :ok
  def attach do
    requests = for moment <- [:start, :stop, :exception], do: [:phoenix, :router_dispatch, moment]

    callbacks =
      for name <- @callbacks, moment <- [:start, :stop], do: [:phoenix | name] ++ [moment]

    queries =
      for {_app, repo} <- Plume.App.repos(), do: repo.config()[:telemetry_prefix] ++ [:query]

    others = [
      [:phoenix, :endpoint, :start],
      [:phoenix, :endpoint, :stop],
      [:swoosh, :deliver, :stop],
      [:oban, :engine, :insert_job, :stop]
    ]

    {:ok, _} = Application.ensure_all_started(:telemetry)
    events = Enum.uniq(requests ++ callbacks ++ queries ++ others)
    :telemetry.attach_many(__MODULE__, events, &__MODULE__.handle/4, nil)
  end

  @doc "Runs in the app's own process, so it lets no failure out."
  @spec handle([atom()], map(), map(), nil) :: any()
  def handle(event, _measurements, metadata, _config) do
    observe(event, metadata)
  catch
    _kind, _reason -> :ok
  end

  @doc "The activity of this process, or of the one that it is a task of."
  @spec owner() :: integer() | nil
  def owner,
    do: Process.get(:plume_activity) || Enum.find_value(Process.get(:"$callers", []), &owner/1)

  defp owner(pid) do
    with {:dictionary, entries} <- Process.info(pid, :dictionary),
         {_key, activity} <- List.keyfind(entries, :plume_activity, 0),
         do: activity
  end

  defp observe([:phoenix, :endpoint, :start], %{conn: conn}), do: begin_request(conn)

  # This comes just before the response is sent, when the body is still there.
  defp observe([:phoenix, :endpoint, :stop], %{conn: conn}) do
    if Enum.any?(Plug.Conn.get_resp_header(conn, "content-disposition"), &(&1 =~ "attachment")) do
      body = IO.iodata_to_binary(conn.resp_body || "")
      post(%{event: "download", body: {:term, binary_slice(body, 0, @max_body_bytes)}})
    end
  end

  defp observe([:phoenix, :router_dispatch, :start], %{conn: conn} = route) do
    unless Process.get(:plume_activity), do: begin_request(conn)
    Process.put(:plume_routers, Process.get(:plume_routers, 0) + 1)
    action = if is_atom(route.plug_opts), do: route.plug_opts
    post(%{event: "route", module: inspect(route.plug), action: action})
  end

  defp observe([:phoenix, :router_dispatch, _end], %{conn: conn}) do
    if Process.put(:plume_routers, Process.get(:plume_routers) - 1) == 1, do: end_request(conn)
  end

  # The first render of a LiveView is part of its request.
  defp observe([:phoenix, _kind, _callback, _moment], %{socket: %{transport_pid: nil}}), do: :ok

  defp observe([:phoenix, _kind, callback, :start], %{socket: socket} = metadata) do
    begin(%{
      event: "callback",
      callback: callback,
      tab: inspect(socket.transport_pid),
      module: inspect(metadata[:component] || socket.view),
      url: metadata[:uri],
      name: metadata[:event],
      changed: {:term, if(is_map(metadata.params), do: metadata.params["_target"])}
    })
  end

  defp observe([:phoenix, _kind, _callback, :stop], %{socket: socket}) do
    with redirect when is_tuple(redirect) <- socket.redirected,
         %{to: to} <- elem(redirect, tuple_size(redirect) - 1),
         do: post(%{event: "redirect", to: to})
  end

  defp observe([:swoosh, :deliver, :stop], %{email: email}) do
    post(%{
      event: "email",
      subject: email.subject,
      to: for({_name, address} <- email.to, do: address),
      body: email.text_body || email.html_body
    })
  end

  defp observe([:oban, :engine, :insert_job, :stop], %{job: job}),
    do: post(%{event: "job", worker: job.worker})

  defp observe(_query, %{repo: repo, query: sql, params: params, result: result}) do
    post(%{
      event: "statement",
      repo: inspect(repo),
      sql: sql,
      params: {:term, params},
      returned: {:term, returned(sql, result)},
      failed: match?({:error, _}, result)
    })
  end

  defp returned("INSERT" <> _, {:ok, %{rows: [_ | _] = rows, columns: columns}}),
    do: for(row <- rows, do: Map.new(Enum.zip(columns, row)))

  defp returned(_sql, _result), do: []

  defp begin_request(conn) do
    Process.delete(:plume_routers)
    query = if conn.query_string == "", do: "", else: "?" <> conn.query_string
    begin(%{event: "request", method: conn.method, url: conn.request_path <> query})
  end

  defp end_request(conn) do
    for to <- Plug.Conn.get_resp_header(conn, "location"), do: post(%{event: "redirect", to: to})

    if session = conn.private[:plug_session],
      do: post(%{event: "session", session: {:term, session}})
  after
    Process.delete(:plume_activity)
  end

  defp begin(event) do
    Process.put(:plume_activity, :erlang.unique_integer([:positive, :monotonic]))
    post(event)
  end

  defp post(event) do
    if activity = owner(), do: Outbox.post(Map.put(event, :activity, activity))
  end
end
