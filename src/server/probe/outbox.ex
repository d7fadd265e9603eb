defmodule Plume.Outbox do
  @moduledoc """
  Carries events from the app's processes to the command. Posting never waits: when the reader
  falls behind by more than the cap, events are dropped, and a `dropped` event says how many.
  """

  @max_bytes 16 * 1024 * 1024
  @waiting 1
  @dropped 2

  @doc "Starts the process that gives each event to `write`."
  @spec start((map() -> any()), pos_integer()) :: :ok
  def start(write, max_bytes \\ @max_bytes) do
    counts = :atomics.new(2, [])
    :persistent_term.put(__MODULE__, {spawn(fn -> carry(write, counts) end), counts, max_bytes})
  end

  @doc "Queues an event. A value written as `{:term, value}` is encoded outside the caller."
  @spec post(map()) :: :ok
  def post(event) do
    {_carrier, counts, max_bytes} = :persistent_term.get(__MODULE__)
    with :full <- queue(event, max_bytes), do: :atomics.add(counts, @dropped, 1)
  end

  @doc "Queues an event only while half of the cap is free. The caller counts what is refused."
  @spec offer(map()) :: :ok | :full
  def offer(event) do
    {_carrier, _counts, max_bytes} = :persistent_term.get(__MODULE__)
    queue(event, div(max_bytes, 2))
  end

  @doc "Returns once all that was posted before has been written."
  @spec flush() :: :ok
  def flush do
    {carrier, _counts, _max_bytes} = :persistent_term.get(__MODULE__)
    send(carrier, {:flush, self()})
    receive(do: (:flushed -> :ok))
  end

  defp queue(event, limit) do
    {carrier, counts, _max_bytes} = :persistent_term.get(__MODULE__)
    size = :erlang.external_size(event)

    if :atomics.add_get(counts, @waiting, size) <= limit do
      send(carrier, {:event, event, size})
      :ok
    else
      :atomics.sub(counts, @waiting, size)
      :full
    end
  end

  defp carry(write, counts) do
    receive do
      {:event, event, size} ->
        write_event(write, event, counts)
        :atomics.sub(counts, @waiting, size)
        report_dropped(write, counts)

      {:flush, caller} ->
        report_dropped(write, counts)
        send(caller, :flushed)
    end

    carry(write, counts)
  end

  defp write_event(write, event, counts) do
    write.(Map.new(event, &encode/1))
  catch
    _kind, _reason -> :atomics.add(counts, @dropped, 1)
  end

  defp encode({key, {:term, value}}), do: {key, Plume.Term.encode(value)}
  defp encode(pair), do: pair

  defp report_dropped(write, counts) do
    count = :atomics.exchange(counts, @dropped, 0)
    if count > 0, do: write.(%{event: "dropped", count: count})
  end
end
