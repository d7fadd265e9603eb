defmodule Plume.RepoFaults do
  @moduledoc "The faults of `Plume.Faults` that strike a repo's writes and queries."

  @of_one_row [:insert, :insert!, :update, :update!, :delete, :delete!] ++
                [:insert_or_update, :insert_or_update!]
  @of_many_rows [insert_all: 3, update_all: 3, delete_all: 2]
  @writes @of_one_row ++ Keyword.keys(@of_many_rows)

  @spec functions() :: keyword(arity())
  def functions, do: Enum.map(@of_one_row, &{&1, 2}) ++ @of_many_rows ++ [prepare_query: 3]

  @doc "Gives a function that does the call wrongly, or nil where the fault has no bearing on it."
  @spec break(map(), module(), atom(), list(), (list() -> term())) :: function() | nil
  def break(
        %{"table" => table} = fault,
        _repo,
        :prepare_query,
        [operation, query, options],
        original
      ) do
    changed =
      table_of(query) == table && options[:ecto_query] != :preload &&
        rewrite(fault, operation, query)

    if changed && changed != query, do: fn -> original.([operation, changed, options]) end
  end

  def break(%{"table" => table} = fault, repo, function, [subject | _] = args, original)
      when function in @writes do
    if table_of(subject) == table, do: write(fault, repo, function, args, original)
  end

  def break(_fault, _repo, _function, _args, _original), do: nil

  # The app gets the true result of a write that is then undone.
  defp write(%{"kind" => "lose_write"}, repo, _function, args, original) do
    fn ->
      {:ok, result} =
        repo.transaction(fn ->
          repo.query!("SAVEPOINT plume_fault")
          result = original.(args)
          repo.query!("ROLLBACK TO SAVEPOINT plume_fault")
          result
        end)

      result
    end
  end

  defp write(
         %{"kind" => "ignore_field", "field" => name},
         _repo,
         function,
         [row | rest],
         original
       )
       when function in @of_one_row do
    without = without(row, String.to_existing_atom(name))
    if without != row, do: fn -> original.([without | rest]) end
  end

  defp write(%{"kind" => "spread_write"}, repo, function, [row | _] = args, original)
       when function in [:delete, :delete!] do
    fn -> tap(original.(args), fn _ -> repo.delete_all(schema_of(row)) end) end
  end

  defp write(%{"kind" => "spread_write"}, repo, function, [changeset | _] = args, original)
       when function in [:update, :update!] do
    schema = schema_of(changeset)
    changes = changeset.changes |> Map.take(schema.__schema__(:fields)) |> Map.to_list()

    if changes != [],
      do: fn -> tap(original.(args), fn _ -> repo.update_all(schema, set: changes) end) end
  end

  defp write(_fault, _repo, _function, _args, _original), do: nil

  defp without(%{__struct__: Ecto.Changeset} = changeset, field),
    do: %{changeset | changes: Map.delete(changeset.changes, field)}

  defp without(%schema{} = row, field), do: Map.merge(row, Map.take(schema.__struct__(), [field]))

  defp rewrite(%{"kind" => "drop_condition", "fields" => fields}, _operation, query),
    do: %{
      query
      | wheres: for(where <- query.wheres, do: %{where | expr: loosen(where.expr, fields)})
    }

  defp rewrite(%{"kind" => "spread_write"}, operation, query)
       when operation in [:update_all, :delete_all],
       do: %{query | wheres: for(where <- query.wheres, do: %{where | expr: always(where.expr)})}

  defp rewrite(%{"kind" => "drop_order"}, :all, query), do: %{query | order_bys: []}

  defp rewrite(%{"kind" => "reverse_order"}, :all, query),
    do: %{
      query
      | order_bys: for(order <- query.order_bys, do: %{order | expr: reverse(order.expr)})
    }

  defp rewrite(_fault, _operation, _query), do: nil

  defp loosen({:and, meta, parts}, fields), do: {:and, meta, Enum.map(parts, &loosen(&1, fields))}

  defp loosen(condition, fields),
    do: if(fields_in(condition) == Enum.sort(fields), do: always(condition), else: condition)

  # The condition stays in the query, so that its parameters keep their places.
  defp always(condition), do: {:or, [], [condition, true]}

  defp fields_in(condition) do
    names =
      for {{:., _, [_source, field]}, _, []} <- Macro.prewalker(condition), do: to_string(field)

    names |> Enum.uniq() |> Enum.sort()
  end

  defp reverse(terms) do
    for {direction, term} <- terms,
        do: {if(String.starts_with?(to_string(direction), "asc"), do: :desc, else: :asc), term}
  end

  defp schema_of(%{__struct__: Ecto.Changeset, data: row}), do: schema_of(row)
  defp schema_of(%schema{}), do: schema

  defp table_of(%{__struct__: Ecto.Changeset, data: row}), do: table_of(row)
  defp table_of(%{__struct__: Ecto.Query, from: %{source: source}}), do: table_of(source)
  defp table_of(%{__meta__: %{source: table}}), do: table
  defp table_of({table, _schema}), do: table
  defp table_of(table) when is_binary(table), do: table
  defp table_of(schema) when is_atom(schema) and schema != nil, do: schema.__schema__(:source)
  defp table_of(_subquery), do: nil
end
