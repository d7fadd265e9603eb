defmodule Plume.Support do
  @moduledoc "Describes what the project's tests can call: the modules under `test/`."

  @spec describe(String.t()) :: map()
  def describe(case_template) do
    %{
      functions: Plume.App.modules() |> Enum.filter(&for_tests?/1) |> Enum.flat_map(&functions/1),
      imported: imported_by(Plume.Term.module!(case_template)),
      scopes: Enum.flat_map(Plume.App.applications(), &scopes/1)
    }
  end

  # Reading the file spares loading every module of the app.
  defp for_tests?(module) do
    with path when is_list(path) <- :code.which(module),
         {:ok, {_, [compile_info: info]}} <- :beam_lib.chunks(path, [:compile_info]) do
      "test" in (info[:source] |> to_string() |> relative() |> Path.split())
    else
      _ -> false
    end
  end

  defp relative(path), do: Path.relative_to(path, Path.dirname(Mix.Project.deps_path()))

  defp functions(module) do
    case Code.fetch_docs(module) do
      {:docs_v1, _, _, _, _, _, docs} ->
        for {{:function, name, _arity}, _, [signature], _, _} <- docs,
            {:ok, {_name, _, params}} <- [Code.string_to_quoted(signature)],
            do: %{module: inspect(module), name: name, params: Enum.map(params, &param/1)}

      {:error, _} ->
        []
    end
  end

  defp param({:\\, _, [name, _default]}), do: %{param(name) | isOptional: true}
  defp param(name), do: %{name: Macro.to_string(name), isOptional: false}

  defp imported_by(case_template) do
    code =
      quote do
        use unquote(case_template)
        throw({:imports, Keyword.keys(__ENV__.functions ++ __ENV__.macros)})
      end

    Module.create(Plume.Imports, code, Macro.Env.location(__ENV__))
  catch
    {:imports, modules} -> Enum.map(modules, &inspect/1)
  end

  # Phoenix 1.8 names a project's scopes in its configuration.
  defp scopes(app) do
    for {_name, scope} <- Application.get_env(app, :scopes, []),
        module = scope[:module],
        Code.ensure_loaded?(module),
        {name, 1} <- module.__info__(:functions),
        name != :__struct__,
        do: %{module: inspect(module), name: name}
  end
end
