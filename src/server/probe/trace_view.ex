defmodule Plume.Trace.View do
  @moduledoc """
  Divides the life of a LiveView's process into traces, one for each message that it takes.

  Telemetry tells of mounts, params, events and renders. A `:sys` debug function adds what has
  none: a frame's ref, `handle_info`, `handle_async`, and assigns that were never rendered. Those
  come from LiveView's private messages and state. Where a version has other shapes, the clause
  for that fact does not match, and the traces follow the telemetry alone.
  """

  alias Plume.Trace.{Assigns, Current, Value, Watcher}

  @message_budget 100

  @doc "A callback is about to run in a connected view or in one of its components."
  @spec starting(atom(), map()) :: any()
  def starting(:mount, socket) do
    Process.put(:plume_view, %{topic: "lv:#{socket.id}", module: inspect(socket.view)})
    Watcher.watch(self())
    begin(:by_telemetry, %{kind: "mount"})
    system_message(self(), {:debug, {:install, {__MODULE__, &__MODULE__.debug/3, nil}}})
  end

  def starting(callback, _socket) do
    case {Process.get(:plume_opened), callback} do
      {:by_message, _callback} -> :ok
      {:by_telemetry, callback} when callback != :handle_event -> :ok
      {_, :handle_event} -> begin(:by_telemetry, %{kind: "push", event: "event"})
      {_, :handle_params} -> begin(:by_telemetry, %{kind: "push", event: "live_patch"})
      {_, _render} -> begin(:by_telemetry, %{kind: "info", callback: "handle_info"})
    end
  end

  @doc "A render is the last thing that telemetry tells of."
  @spec rendered() :: any()
  def rendered, do: if(Process.get(:plume_opened) == :by_telemetry, do: finish([]))

  @doc "Has the view report all its assigns, once it is free."
  @spec ask_for_snapshot(pid()) :: any()
  def ask_for_snapshot(view) do
    snapshot = fn state ->
      Current.safely(fn ->
        with [_ | _] = owners <- owners(state), do: Assigns.snapshot(owners)
      end)

      state
    end

    system_message(view, {:replace_state, snapshot})
  end

  @doc false
  @spec debug(nil, term(), term()) :: nil
  def debug(nil, event, _name) do
    Current.safely(fn -> observe(event) end)
    nil
  end

  defp observe({:in, message}), do: begin(:by_message, cause(message))

  defp observe({:noreply, state}) do
    Enum.each(owners(state), &Assigns.report/1)

    finish(
      if by_cid = components_by_cid(state), do: Assigns.keep([0 | Map.keys(by_cid)]), else: []
    )
  end

  defp observe({:out, _reply, _to, state}), do: observe({:noreply, state})
  defp observe(_other), do: :ok

  defp cause(%{__struct__: Phoenix.Socket.Message, event: event, ref: ref}),
    do: %{kind: "push", event: event, ref: ref}

  defp cause({:phoenix, :async_result, {_kind, {_ref, _cid, keys, _result}}}),
    do: info("handle_async", keys)

  defp cause({:phoenix, :send_update, {target, _assigns}}), do: info("send_update", target)
  defp cause({:"$gen_call", _from, message}), do: cause(message, "handle_call")
  defp cause({:"$gen_cast", message}), do: cause(message, "handle_cast")
  defp cause(message), do: cause(message, "handle_info")

  defp cause(message, _callback) when elem(message, 0) == :phoenix, do: %{kind: "internal"}
  defp cause({:DOWN, _, _, _, {:shutdown, _}}, _callback), do: %{kind: "internal"}
  defp cause(message, callback), do: info(callback, message)

  defp info(callback, message),
    do: %{kind: "info", callback: callback, message: Value.encode(message, @message_budget)}

  defp owners(state),
    do: if(Assigns.collecting?(), do: view(state) ++ components(state), else: [])

  defp view(%{socket: %{view: module, assigns: %{} = assigns}}), do: [{0, module, assigns}]
  defp view(_state), do: []

  defp components(state) do
    for {cid, {module, _id, %{} = assigns, _private, _prints}} <- components_by_cid(state) || %{},
        do: {cid, module, assigns}
  end

  defp components_by_cid(%{components: {%{} = by_cid, _ids, _next}}), do: by_cid
  defp components_by_cid(_state), do: nil

  defp begin(opened, cause) do
    with %{} = view <- Process.get(:plume_view) do
      Process.put(:plume_opened, opened)
      collecting? = Assigns.collecting?()
      unless collecting?, do: Assigns.forget()
      fields = %{cause: cause, process: inspect(self()), hasAssigns: collecting?}
      Current.begin(Map.merge(view, fields))
    end
  end

  defp finish(gone) do
    Process.delete(:plume_opened)
    Current.finish(%{gone: gone})
  end

  # The functions of `:sys` wait for the answer, which a process cannot do for itself. The answer
  # goes to a process that has ended, so the app never sees it.
  defp system_message(pid, request),
    do: send(pid, {:system, {spawn(fn -> :ok end), nil}, request})
end
