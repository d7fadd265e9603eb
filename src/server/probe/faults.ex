defmodule Plume.Faults do
  @moduledoc """
  Breaks the app in memory for one run of a test. A fault strikes only while the app serves a
  page, never in the test's own setup or in its assertions on the database.
  """

  alias Plume.{Detour, RepoFaults}

  @handlers [handle_event: 3, handle_params: 3, action: 2]
  @serving [
    [:phoenix, :router_dispatch, :start],
    [:phoenix, :router_dispatch, :stop],
    [:phoenix, :router_dispatch, :exception]
  ]

  @doc "Gives the function's result, and whether the fault struck."
  @spec with_fault(map() | nil, function()) :: {term(), boolean()}
  def with_fault(nil, run), do: {run.(), false}

  def with_fault(fault, run) do
    if :ets.whereis(__MODULE__) == :undefined, do: start()
    prepare(fault)
    :ets.insert(__MODULE__, fault: fault)
    {run.(), :ets.member(__MODULE__, :struck)}
  after
    :ets.delete_all_objects(__MODULE__)
  end

  @doc "Stands in for a function of the app. See `Plume.Detour`."
  @spec around(module(), atom(), list(), (list() -> term())) :: term()
  def around(module, function, args, original) do
    with [fault: fault] <- :ets.lookup(__MODULE__, :fault),
         true <- serving?(),
         broken when is_function(broken) <- break(fault, module, function, args, original) do
      :ets.insert(__MODULE__, {:struck})
      broken.()
    else
      _ -> original.(args)
    end
  end

  @doc false
  @spec track([atom()], map(), map(), nil) :: any()
  def track([_, _, :start], _measurements, _metadata, _config),
    do: Process.put(:plume_requests, Process.get(:plume_requests, 0) + 1)

  def track(_end, _measurements, _metadata, _config),
    do: Process.put(:plume_requests, Process.get(:plume_requests, 1) - 1)

  defp start do
    :ets.new(__MODULE__, [:named_table, :public])
    :telemetry.attach_many(__MODULE__, @serving, &__MODULE__.track/4, nil)
  end

  # With no module named, it strikes in each one that the test has loaded.
  defp prepare(%{"module" => name}) do
    for module <- Plume.App.modules(),
        name in [nil, inspect(module)],
        Enum.any?(@handlers, fn {function, arity} ->
          function_exported?(module, function, arity)
        end),
        do: Detour.install(module, @handlers, __MODULE__)
  end

  defp prepare(%{"kind" => "lose_email"}),
    do: Detour.install(Swoosh.Adapters.Test, [deliver: 2], __MODULE__)

  defp prepare(_of_the_database) do
    for {_app, repo} <- Plume.App.repos(),
        do: Detour.install(repo, RepoFaults.functions(), __MODULE__)
  end

  # A test's process serves its own requests. Any process that it started serves the page.
  defp serving?, do: Process.get(:plume_requests, 0) > 0 or Process.get(:"$callers", []) != []

  defp break(%{"module" => name} = fault, module, function, args, _original),
    do: if(name in [nil, inspect(module)], do: mute(fault, function, args))

  defp break(%{"kind" => "lose_email"}, _module, :deliver, _args, _original),
    do: fn -> {:ok, %{}} end

  defp break(fault, repo, function, args, original),
    do: RepoFaults.break(fault, repo, function, args, original)

  defp mute(%{"kind" => "mute_event", "name" => name}, :handle_event, [name, _params, socket]),
    do: fn -> {:noreply, socket} end

  # The first call in a LiveView's process is for its mount, and each later one for a patch.
  defp mute(%{"kind" => "mute_patch"}, :handle_params, [_params, _uri, socket]) do
    if socket.transport_pid && Process.put(:plume_mounted, true), do: fn -> {:noreply, socket} end
  end

  defp mute(%{"kind" => "mute_action", "name" => name}, :action, [conn, _options]) do
    if to_string(conn.private.phoenix_action) == name,
      do: fn ->
        conn |> Plug.Conn.put_resp_content_type("text/html") |> Plug.Conn.send_resp(200, "")
      end
  end

  defp mute(_fault, _function, _args), do: nil
end
