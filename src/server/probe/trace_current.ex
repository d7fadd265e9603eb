defmodule Plume.Trace.Current do
  @moduledoc "Knows which trace a process is working for, and posts events under it."

  @last_id 1
  @dropped 2

  @spec setup() :: :ok
  def setup, do: :persistent_term.put(__MODULE__, :atomics.new(2, []))

  @spec new_id() :: pos_integer()
  def new_id, do: :atomics.add_get(counts(), @last_id, 1)

  @doc "Epoch milliseconds by the system's clock, which is the browser's too."
  @spec now() :: float()
  def now, do: :os.system_time(:microsecond) / 1000

  @spec begin(map()) :: :ok
  def begin(fields) do
    Process.put(:plume_trace, new_id())
    post("begin", Map.put(fields, :time, now()))
  end

  @doc "Tasks that the trace has started stay with it, while this process goes on to other work."
  @spec finish(map()) :: :ok
  def finish(fields) do
    {:links, links} = Process.info(self(), :links)
    earlier = Process.get(:plume_tasks, %{})
    Process.put(:plume_tasks, Map.new(links, &{&1, earlier[&1] || id()}))
    post("end", Map.put(fields, :time, now()))
  end

  @spec forget() :: :ok
  def forget, do: Enum.each([:plume_trace, :plume_tasks], &Process.delete/1)

  @doc "The trace of this process, or of the one that it is a task of."
  @spec id() :: pos_integer() | nil
  def id do
    with nil <- Process.get(:plume_trace),
         id when id != nil <- inherited(self(), Process.get(:"$callers", [])) do
      Process.put(:plume_is_task, true)
      Process.put(:plume_trace, id)
      id
    end
  end

  @spec task?() :: boolean()
  def task?, do: Process.get(:plume_is_task, false)

  @spec post(String.t(), map()) :: :ok
  def post(type, fields) do
    event = Map.merge(%{event: "trace", type: type, trace: Process.get(:plume_trace)}, fields)
    if Plume.Outbox.offer(event) == :full, do: :atomics.add(counts(), @dropped, 1)
    :ok
  end

  @doc "Says how many events found no room, as soon as there is room to say it."
  @spec report_dropped() :: :ok
  def report_dropped do
    count = :atomics.get(counts(), @dropped)

    if count > 0 and Plume.Outbox.offer(%{event: "trace", type: "dropped", count: count}) == :ok,
      do: :atomics.sub(counts(), @dropped, count)

    :ok
  end

  @doc "Runs `work`, and lets no failure of it reach the app."
  @spec safely((() -> any())) :: any()
  def safely(work) do
    work.()
  catch
    _kind, _reason -> nil
  end

  defp inherited(child, [caller | callers]) when node(caller) == node() do
    {:dictionary, entries} = Process.info(caller, :dictionary) || {:dictionary, []}
    known = Map.new(entries)
    known[:plume_tasks][child] || known[:plume_trace] || inherited(caller, callers)
  end

  defp inherited(_child, _callers), do: nil
  defp counts, do: :persistent_term.get(__MODULE__)
end
