defmodule Plume.Trace.Stack do
  @moduledoc "Stack traces and crashes, with the project's frames told from those of libraries."

  # The VM's default of 8 frames often ends inside Ecto, before the app's own code.
  @depth 32
  @most_callers 5

  @spec setup([atom()]) :: :ok
  def setup(applications) do
    before = :erlang.system_flag(:backtrace_depth, @depth)
    :erlang.system_flag(:backtrace_depth, max(before, @depth))

    # Code reloading adds modules to the project, so it is the libraries that are listed.
    libraries =
      for {app, _description, _version} <- Application.loaded_applications(),
          app not in applications,
          module <- Application.spec(app, :modules),
          into: MapSet.new(),
          do: module

    :persistent_term.put(__MODULE__, libraries)
  end

  @doc "The project's frames that led to a query of `repo`, innermost first."
  @spec callers(Exception.stacktrace() | nil, module()) :: [map()]
  def callers(nil, repo),
    do: self() |> Process.info(:current_stacktrace) |> elem(1) |> callers(repo)

  def callers(stack, repo) do
    stack
    |> Enum.filter(fn {module, _name, _arity, location} ->
      module != repo and in_project?(module) and written?(location)
    end)
    |> Enum.take(@most_callers)
    |> Enum.map(&frame/1)
  end

  @spec crash(:error | :exit | :throw, term(), Exception.stacktrace()) :: map()
  def crash(:exit, {reason, [{_module, _name, _arity, location} | _] = stack}, _stack)
      when is_list(location),
      do: crash(:error, reason, stack)

  def crash(kind, reason, stack) do
    %{
      message: Plume.Trace.Value.encode(Exception.format_banner(kind, reason, stack)),
      stack: for({_module, _name, _arity, _location} = entry <- stack, do: frame(entry))
    }
  end

  defp frame({module, name, args, location}) do
    %{
      call: Exception.format_mfa(module, name, if(is_list(args), do: length(args), else: args)),
      file: location[:file] && to_string(location[:file]),
      line: location[:line],
      inProject: in_project?(module) and written?(location)
    }
  end

  # What a `use` adds to a module stands at its first line, or in the library's own file.
  defp written?(location),
    do: location[:line] != 1 and Path.type(location[:file] || "") == :relative

  defp in_project?(module) do
    is_atom(module) and String.starts_with?(Atom.to_string(module), "Elixir.") and
      not String.starts_with?(Atom.to_string(module), "Elixir.Plume.") and
      not MapSet.member?(:persistent_term.get(__MODULE__), module)
  end
end
