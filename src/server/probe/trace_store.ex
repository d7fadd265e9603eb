defmodule Plume.Trace.Store do
  @moduledoc "Keeps the parts that were cut from large values, until newer ones need the room."

  @max_bytes 32 * 1024 * 1024
  @max_part_bytes div(@max_bytes, 2)
  # For the table's own bookkeeping, which also bounds the number of parts.
  @row_bytes 200

  @doc "The caller owns the table, and must live on."
  @spec setup() :: :ok
  def setup do
    :ets.new(__MODULE__, [:named_table, :public, :ordered_set])
    :persistent_term.put(__MODULE__, :atomics.new(1, []))
  end

  @doc "Gives nil for a part that is too large to keep."
  @spec put(term()) :: pos_integer() | nil
  def put(part) do
    if :erlang.external_size(part) <= @max_part_bytes do
      id = :erlang.unique_integer([:positive, :monotonic])
      binary = :erlang.term_to_binary(part)
      :ets.insert(__MODULE__, {id, binary})
      :atomics.add(used(), 1, cost(binary))
      make_room()
      id
    end
  end

  @spec fetch(integer()) :: {:ok, term()} | :error
  def fetch(id) do
    case :ets.lookup(__MODULE__, id) do
      [{_id, binary}] -> {:ok, :erlang.binary_to_term(binary)}
      [] -> :error
    end
  end

  defp make_room do
    with true <- :atomics.get(used(), 1) > @max_bytes,
         oldest when is_integer(oldest) <- :ets.first(__MODULE__) do
      for {_id, binary} <- :ets.take(__MODULE__, oldest),
          do: :atomics.sub(used(), 1, cost(binary))

      make_room()
    end
  end

  defp cost(binary), do: byte_size(binary) + @row_bytes
  defp used, do: :persistent_term.get(__MODULE__)
end
