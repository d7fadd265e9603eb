defmodule Plume.Term do
  @moduledoc "Elixir values as JSON and back. `src/flow/data/term.ts` describes the format."

  @exact_integers -9_007_199_254_740_991..9_007_199_254_740_991
  @calendar %{"date" => Date, "time" => Time, "naive" => NaiveDateTime}

  @doc "A struct loses its redacted fields and its associations."
  @spec encode(term()) :: term()
  def encode(value) when is_boolean(value) or is_nil(value), do: value
  def encode(value) when is_integer(value) and value in @exact_integers, do: value
  def encode(value) when is_integer(value), do: tagged("integer", value)
  def encode(value) when is_float(value), do: tagged("float", value)
  def encode(value) when is_atom(value), do: tagged("atom", value)

  def encode(value) when is_binary(value),
    do: if(String.valid?(value), do: value, else: tagged("bytes", Base.encode64(value)))

  def encode(value) when length(value) >= 0, do: Enum.map(value, &encode/1)

  def encode(value) when is_tuple(value),
    do: %{"$" => "tuple", "items" => encode(Tuple.to_list(value))}

  def encode(%Date{} = value), do: tagged("date", Date.to_iso8601(value))
  def encode(%Time{} = value), do: tagged("time", Time.to_iso8601(value))
  def encode(%NaiveDateTime{} = value), do: tagged("naive", NaiveDateTime.to_iso8601(value))
  def encode(%DateTime{} = value), do: tagged("utc", DateTime.to_iso8601(value))

  def encode(%{__struct__: Decimal} = value),
    do: tagged("decimal", Decimal.to_string(value, :normal))

  def encode(%module{} = value) do
    fields = value |> Map.take(fields_of(module, value)) |> Map.new(&encode_field/1)
    %{"$" => "struct", "name" => inspect(module), "fields" => fields}
  end

  def encode(%{} = value),
    do: %{"$" => "map", "entries" => for({key, item} <- value, do: [encode(key), encode(item)])}

  def encode(_process_or_function), do: %{"$" => "hidden", "as" => "other"}

  @doc "Makes no atom, and calls nothing that the data names but a struct's `__struct__`."
  @spec decode(term()) :: term()
  def decode(%{"$" => "integer", "text" => text}), do: String.to_integer(text)
  def decode(%{"$" => "float", "text" => text}), do: String.to_float(text)
  def decode(%{"$" => "atom", "text" => text}), do: String.to_existing_atom(text)
  def decode(%{"$" => "bytes", "text" => text}), do: Base.decode64!(text)
  def decode(%{"$" => "uuid", "text" => text}), do: Ecto.UUID.dump!(text)
  def decode(%{"$" => "decimal", "text" => text}), do: Decimal.new(text)
  def decode(%{"$" => "utc", "text" => text}), do: text |> DateTime.from_iso8601() |> elem(1)

  def decode(%{"$" => kind, "text" => text}) when is_map_key(@calendar, kind),
    do: @calendar[kind].from_iso8601!(text)

  def decode(%{"$" => "tuple", "items" => items}), do: items |> decode() |> List.to_tuple()

  def decode(%{"$" => "map", "entries" => entries}),
    do: Map.new(entries, fn [key, item] -> {decode(key), decode(item)} end)

  def decode(%{"$" => "struct", "name" => name, "fields" => fields}),
    do: struct!(module!(name), decode_fields(fields))

  def decode(values) when is_list(values), do: Enum.map(values, &decode/1)
  def decode(value) when not is_map(value), do: value

  @spec decode_fields(map()) :: keyword()
  def decode_fields(fields),
    do: for({name, value} <- fields, do: {String.to_existing_atom(name), decode(value)})

  @doc "The module of that name, loaded."
  @spec module!(String.t()) :: module()
  def module!(name) do
    Code.ensure_loaded!(String.to_existing_atom("Elixir." <> name))
  rescue
    ArgumentError -> reraise "The app has no module #{name}.", __STACKTRACE__
  end

  defp tagged(kind, value), do: %{"$" => kind, "text" => to_string(value)}
  defp encode_field({name, value}), do: {Atom.to_string(name), encode(value)}

  defp fields_of(module, value) do
    if function_exported?(module, :__schema__, 1),
      do: module.__schema__(:fields) -- module.__schema__(:redact_fields),
      else: Map.keys(value) -- [:__struct__]
  end
end
