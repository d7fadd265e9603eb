defmodule Plume.Schemas do
  @moduledoc "Describes the Ecto schemas of the app, and those that it has used of its libraries."

  @spec describe() :: [map()]
  def describe do
    own = Plume.App.modules()
    :code.ensure_modules_loaded(own)

    for {module, _file} <- :code.all_loaded(),
        function_exported?(module, :__schema__, 2) and function_exported?(module, :__struct__, 0),
        is_binary(module.__schema__(:source)) do
      associations = Enum.map(module.__schema__(:associations), &association(module, &1))

      %{
        name: inspect(module),
        isOwn: module in own,
        table: module.__schema__(:source),
        prefix: module.__schema__(:prefix),
        fields: Enum.map(module.__schema__(:fields), &describe_field(module, &1)),
        parents: Enum.flat_map(associations, &parent/1),
        joins: Enum.flat_map(associations, &join/1)
      }
    end
  end

  defp describe_field(module, field) do
    generated = for {fields, _generator} <- module.__schema__(:autogenerate), do: fields

    %{
      name: field,
      column: module.__schema__(:field_source, field),
      default: Plume.Term.encode(Map.get(module.__struct__(), field)),
      isRedacted: field in module.__schema__(:redact_fields),
      isGenerated: field in List.flatten([generated, generated_id(module)])
    }
  end

  defp generated_id(module) do
    case module.__schema__(:autogenerate_id) do
      {field, _column, _type} -> [field]
      nil -> []
    end
  end

  defp association(module, name), do: module.__schema__(:association, name)

  defp parent(%{__struct__: Ecto.Association.BelongsTo} = parent) do
    related = Code.ensure_loaded!(parent.related)

    [
      %{
        association: parent.field,
        field: parent.owner_key,
        table: related.__schema__(:source),
        column: related.__schema__(:field_source, parent.related_key)
      }
    ]
  rescue
    _not_a_schema -> []
  end

  defp parent(_other), do: []

  defp join(%{__struct__: Ecto.Association.ManyToMany, join_through: table} = join)
       when is_binary(table) do
    [{own, _}, {other, _}] = join.join_keys
    [%{association: join.field, table: table, ownColumn: own, otherColumn: other}]
  end

  defp join(_other), do: []
end
