defmodule Plume.Detour do
  @moduledoc "Reloads a module, in memory, so that some of its functions go through another."

  @doc """
  Each of `functions` that the module has then calls `handler.around(module, name, args, original)`,
  where `original` takes a list of arguments.
  """
  @spec install(module(), keyword(arity()), module()) :: :ok
  def install(module, functions, handler) do
    unless function_exported?(module, :__plume_detour__, 0) do
      {^module, binary, file} = :code.get_object_code(module)
      forms = module |> forms_of(binary) |> Enum.flat_map(&detour(&1, module, functions, handler))
      options = [:binary, :no_ssa_opt, :no_bool_opt, :no_bsm_opt, :no_auto_import]
      {:ok, ^module, compiled} = :compile.forms(forms, options)
      :code.purge(module)
      {:module, ^module} = :code.load_binary(module, file, compiled)
    end

    :ok
  end

  defp forms_of(module, binary) do
    {:ok, {_, [debug_info: {:debug_info_v1, backend, data}]}} =
      :beam_lib.chunks(binary, [:debug_info])

    {:ok, forms} = backend.debug_info(:erlang_v1, module, data, [])
    forms
  end

  defp detour({:attribute, at, :module, _} = form, _module, _functions, _handler),
    do: [form, {:attribute, at, :export, [__plume_detour__: 0]}]

  defp detour({:function, at, :__info__, 1, _} = form, _module, _functions, _handler),
    do: [
      form,
      {:function, at, :__plume_detour__, 0, [{:clause, at, [], [], [{:atom, at, true}]}]}
    ]

  defp detour({:function, at, name, arity, clauses} = form, module, functions, handler) do
    if {name, arity} in functions do
      renamed = :"#{name} (original)"
      args = for index <- 1..arity, do: {:var, at, :"Arg#{index}"}
      inner = for index <- 1..arity, do: {:var, at, :"Inner#{index}"}
      call_original = {:call, at, {:atom, at, renamed}, inner}
      original = {:fun, at, {:clauses, [{:clause, at, [list(inner, at)], [], [call_original]}]}}
      around = {:remote, at, {:atom, at, handler}, {:atom, at, :around}}

      body =
        {:call, at, around, [{:atom, at, module}, {:atom, at, name}, list(args, at), original]}

      [
        {:function, at, renamed, arity, clauses},
        {:function, at, name, arity, [{:clause, at, args, [], [body]}]}
      ]
    else
      [form]
    end
  end

  defp detour(form, _module, _functions, _handler), do: [form]

  defp list(items, at), do: List.foldr(items, {nil, at}, &{:cons, at, &1, &2})
end
