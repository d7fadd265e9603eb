defmodule Plume.Trace.Telemetry do
  @moduledoc "Turns the telemetry of Phoenix, LiveView, Ecto, Swoosh and Oban into entries of a trace."

  alias Plume.Trace.{Assigns, Current, Request, Stack, Value, View}

  @spans [
    [:phoenix, :router_dispatch],
    [:phoenix, :controller, :render],
    [:phoenix, :live_view, :mount],
    [:phoenix, :live_view, :handle_params],
    [:phoenix, :live_view, :handle_event],
    [:phoenix, :live_view, :render],
    [:phoenix, :live_component, :update],
    [:phoenix, :live_component, :handle_event]
  ]
  @effects [
    [:swoosh, :deliver, :stop],
    [:swoosh, :deliver_many, :stop],
    [:oban, :engine, :insert_job, :stop],
    [:oban, :engine, :insert_all_jobs, :stop]
  ]
  @max_sql_characters 20_000

  @spec attach([module()]) :: :ok
  def attach(repos) do
    spans = for span <- @spans, moment <- [:start, :stop, :exception], do: span ++ [moment]
    queries = for repo <- repos, uniq: true, do: repo.config()[:telemetry_prefix] ++ [:query]

    :ok =
      :telemetry.attach_many(__MODULE__, spans ++ @effects ++ queries, &__MODULE__.handle/4, nil)
  end

  @doc "Runs in the app's own process. Each part stands alone, so a failure loses only its fact."
  @spec handle([atom()], map(), map(), nil) :: any()
  def handle(event, measurements, metadata, _config) do
    Current.safely(fn -> open(event, metadata) end)
    Current.safely(fn -> Current.id() && enter(event, measurements, metadata) end)
    Current.safely(fn -> Current.id() && read_outcome(event, metadata) end)
    Current.safely(fn -> close(event, metadata) end)
  end

  defp open([:phoenix, :router_dispatch, :start], route), do: Request.entered(route)

  defp open([:phoenix, _kind, callback, :start], %{socket: %{transport_pid: pid} = socket})
       when is_pid(pid),
       do: View.starting(callback, socket)

  defp open(_event, _metadata), do: :ok

  defp close([:phoenix, :router_dispatch, moment], route) when moment != :start,
    do: Request.left(route)

  defp close([:phoenix, :live_view, :render, :stop], _metadata), do: View.rendered()
  defp close(_event, _metadata), do: :ok

  # This wraps a page that LiveView has already rendered.
  defp enter(_event, _measurements, %{view: Phoenix.LiveView.Static}), do: :ok

  defp enter([:phoenix | span], %{duration: duration}, metadata),
    do: post("callback", timing(duration), callback(span, metadata))

  defp enter([:swoosh | _], %{duration: duration}, metadata) do
    for email <- metadata[:emails] || [metadata.email] do
      post("email", timing(duration), %{
        subject: email.subject,
        to: for({_name, address} <- email.to, do: address),
        body: Value.encode(email.text_body || email.html_body),
        error: metadata[:error] && Value.encode(metadata.error)
      })
    end
  end

  defp enter([:oban | _], %{duration: duration}, metadata) do
    for job <- metadata[:jobs] || [metadata.job],
        do:
          post("job", timing(duration), %{
            worker: job.worker,
            queue: job.queue,
            args: Value.encode(job.args)
          })
  end

  defp enter(_event, times, %{query: sql, result: result} = query) do
    post("query", timing(Map.get(times, :query_time, 0) + Map.get(times, :decode_time, 0)), %{
      sql: String.slice(sql, 0, @max_sql_characters),
      params: params(query[:cast_params] || query.params),
      table: query[:source],
      rows: with({:ok, %{num_rows: rows}} <- result, do: rows, else: (_ -> nil)),
      error: with({:error, error} <- result, do: Exception.message(error), else: (_ -> nil)),
      callers: Stack.callers(query[:stacktrace], query.repo)
    })
  end

  defp enter(_event, _measurements, _metadata), do: :ok

  # A param is known as secret by its column in the SQL, which a later page of them would lack.
  defp params(params), do: params |> Enum.take(100) |> Enum.map(&Value.encode(&1, 50))

  defp callback([:router_dispatch, _moment], route), do: Request.callback(route)

  defp callback([:controller, :render, _moment], %{view: view, template: template}),
    do: %{name: "render", module: inspect(view), detail: template}

  defp callback([_kind, name, _moment], metadata) do
    %{
      name: name,
      module: inspect(metadata[:component] || metadata.socket.view),
      detail: metadata[:event],
      params: if(is_map(metadata[:params]), do: Value.encode(metadata.params))
    }
  end

  # The first render of a LiveView is part of a request, which reports its own assigns and crash.
  defp read_outcome(
         [:phoenix, _kind, _callback, moment],
         %{socket: %{transport_pid: pid}} = metadata
       )
       when is_pid(pid) do
    case {moment, metadata} do
      {:stop, _metadata} ->
        Enum.each(owners(metadata), &Assigns.report/1)

      {:exception, %{kind: kind, reason: reason, stacktrace: stack}} ->
        Current.post("crash", %{time: Current.now(), crash: Stack.crash(kind, reason, stack)})

      _start ->
        :ok
    end
  end

  defp read_outcome(_event, _metadata), do: :ok

  # Some events of a component carry the socket of its view.
  defp owners(%{component: module} = metadata) do
    for %{assigns: %{myself: %{cid: cid}} = assigns} <- metadata[:sockets] || [metadata.socket],
        do: {cid, module, assigns}
  end

  defp owners(%{socket: socket}), do: [{0, socket.view, socket.assigns}]

  defp post(type, timing, fields), do: Current.post(type, Map.merge(fields, timing))

  defp timing(duration) do
    ms = System.convert_time_unit(duration, :native, :microsecond) / 1000
    %{time: Current.now() - ms, ms: ms, inTask: Current.task?()}
  end
end
