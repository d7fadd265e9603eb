defmodule Plume.Trace.Watcher do
  @moduledoc """
  The trace's one process. It knows the living LiveViews and reports how each one ends, which
  covers the crashes that have no telemetry. Nothing in the app is linked to it or waits for it.
  """

  alias Plume.Trace.{Current, Stack}

  @tick_ms 500

  @doc "Returns once `setup` has run in the new process."
  @spec start((() -> any())) :: :ok
  def start(setup) do
    caller = self()

    watcher =
      spawn(fn ->
        setup.()
        :timer.send_interval(@tick_ms, :tick)
        send(caller, {__MODULE__, :ready})
        loop(MapSet.new())
      end)

    Process.register(watcher, __MODULE__)
    receive(do: ({__MODULE__, :ready} -> :ok))
  end

  @spec watch(pid()) :: any()
  def watch(view), do: send(__MODULE__, {:watch, view})

  @spec views() :: [pid()]
  def views do
    send(__MODULE__, {:views, self()})
    receive(do: ({__MODULE__, views} -> views))
  end

  defp loop(views), do: receive(do: (message -> loop(handle(message, views))))

  defp handle({:watch, view}, views) do
    Process.monitor(view)
    MapSet.put(views, view)
  end

  defp handle({:DOWN, _ref, :process, view, reason}, views) do
    Current.post("exit", %{
      trace: Current.new_id(),
      process: inspect(view),
      time: Current.now(),
      crash: Current.safely(fn -> crash(reason) end)
    })

    MapSet.delete(views, view)
  end

  defp handle({:views, caller}, views) do
    send(caller, {__MODULE__, MapSet.to_list(views)})
    views
  end

  defp handle(_tick, views) do
    Current.report_dropped()
    views
  end

  defp crash(reason) when reason in [:normal, :shutdown, :noproc], do: nil
  defp crash({:shutdown, _why}), do: nil
  defp crash(reason), do: Stack.crash(:exit, reason, [])
end
