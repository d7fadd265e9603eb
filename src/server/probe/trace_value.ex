defmodule Plume.Trace.Value do
  @moduledoc """
  Any term as a tree to browse, of a bounded size. `src/wire/trace/value.ts` describes the format.
  What does not fit goes to the store, where `more/1` finds it.
  """

  alias Plume.Trace.Store

  # About how many items a value may have. A collection shares what it leaves among its items.
  @budget 1000
  @page 50
  @least_text_bytes 200
  @more_text_bytes 20_000
  @most_sorted 1000
  @changeset_fields [:action, :changes, :data, :errors, :params, :valid?]

  @spec encode(term(), integer()) :: term()
  def encode(value, budget \\ @budget)

  def encode(value, budget) when is_binary(value), do: text(value, @least_text_bytes + 2 * budget)

  def encode([_ | _] = list, budget) when length(list) > 0 do
    pairs = if Enum.all?(list, &named?/1), do: list, else: numbered(list)
    collection("list", pairs, budget)
  end

  def encode(tuple, budget) when tuple_size(tuple) > 0,
    do: collection("tuple", numbered(Tuple.to_list(tuple)), budget)

  def encode(%MapSet{} = set, budget), do: collection("MapSet", numbered(set), budget)

  def encode(%module{} = struct, budget) do
    case fields(module, struct) do
      nil -> printed(struct)
      fields -> collection("%" <> inspect(module), as_defined(module, fields), budget)
    end
  end

  def encode(map, budget) when map_size(map) > 0, do: collection("map", sorted(map), budget)
  def encode(other, _budget), do: printed(other)

  @doc "The next part of a value that was cut, or nil once the store has let it go."
  @spec more(integer()) :: term()
  def more(id) do
    case Store.fetch(id) do
      {:ok, {type, pairs}} -> collection(type, pairs, @budget)
      {:ok, rest} -> text(rest, @more_text_bytes)
      :error -> nil
    end
  end

  @spec redacted_fields(module()) :: [atom()]
  def redacted_fields(module),
    do: if(schema?(module), do: module.__schema__(:redact_fields), else: [])

  defp fields(Ecto.Changeset, changeset), do: Map.take(changeset, @changeset_fields)

  # A struct that prints itself may do so to hide something, so it is not taken apart.
  defp fields(module, struct) do
    if schema?(module) or Inspect.impl_for(struct) == Inspect.Any do
      for field <- redacted_fields(module),
          Map.get(struct, field) != nil,
          into: Map.drop(struct, [:__struct__, :__meta__]),
          do: {field, :redacted}
    end
  end

  defp schema?(module), do: function_exported?(module, :__schema__, 1)

  defp collection(type, pairs, budget) do
    {shown, rest} = Enum.split(pairs, budget |> min(@page) |> max(0))
    branches = Enum.count(shown, fn {_key, item} -> branch?(item) end)
    # The second term bounds the depth.
    share = min(div(budget - length(shown), max(branches, 1)), div(budget * 4, 5))
    items = for {key, item} <- shown, do: [label(key), encode(item, share)]
    with_rest(%{type: type, items: items}, length(rest), {type, rest})
  end

  # Bytes are never sent: they are tokens and hashes as often as not, and tell a reader nothing.
  defp text(binary, limit) do
    head = head_of(binary, limit)
    left = byte_size(binary) - byte_size(head)

    if String.valid?(head),
      do: with_rest(%{text: head}, left, binary_part(binary, byte_size(head), left)),
      else: "<<#{byte_size(binary)} bytes>>"
  end

  # The copy lets go of the whole binary, which a part of it would keep alive in the queue.
  defp head_of(binary, limit) when byte_size(binary) <= limit, do: :binary.copy(binary)

  # A token that is cut in two is no longer known as one, so a space is the best place.
  defp head_of(binary, limit) do
    places = limit..div(limit, 2)//-1

    at =
      Enum.find(places, &(:binary.at(binary, &1) in ~c" \n")) ||
        Enum.find(places, limit, &(:binary.at(binary, &1) not in 0x80..0xBF))

    :binary.copy(binary_part(binary, 0, at))
  end

  defp with_rest(value, 0, _rest), do: value
  defp with_rest(value, left, rest), do: Map.merge(value, %{left: left, rest: Store.put(rest)})

  defp branch?(item), do: is_map(item) or is_list(item) or is_tuple(item)
  defp named?({key, _item}), do: is_atom(key) or is_binary(key)
  defp named?(_other), do: false
  defp numbered(items), do: Enum.with_index(items, &{&2, &1})

  defp as_defined(module, fields) do
    defined = if function_exported?(module, :__info__, 1), do: module.__info__(:struct)

    places =
      for {%{field: field}, place} <- Enum.with_index(defined || []),
          into: %{},
          do: {field, place}

    Enum.sort_by(fields, fn {field, _item} -> {places[field], field} end)
  end

  defp sorted(map) when map_size(map) <= @most_sorted, do: map |> Map.to_list() |> List.keysort(0)
  defp sorted(map), do: Map.to_list(map)

  defp label(key) when is_atom(key), do: String.replace_prefix(inspect(key), ":", "")
  defp label(key), do: printed(key)
  defp printed(term), do: inspect(term, limit: 20, printable_limit: @least_text_bytes)
end
