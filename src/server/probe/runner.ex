defmodule Plume.Runner do
  @moduledoc "Runs a test's source again and again in one VM, set up as `mix test` would."

  use GenServer

  @spec start() :: :ok
  def start do
    before_tests() |> Enum.each(&run_task/1)
    Plume.App.wait_for_connections()
    Mix.Task.rerun("app.start", ["--no-compile"])
    # From Elixir 1.15, Mix keeps only the app's own dependencies on the code path.
    if function_exported?(Mix, :ensure_application!, 1),
      do: apply(Mix, :ensure_application!, [:ex_unit])

    Application.load(:ex_unit)
    for path <- Mix.Project.config()[:test_paths] || ["test"], do: require_helper(path)
    ExUnit.start(autorun: false, formatters: [__MODULE__], capture_log: true, timeout: 30_000)
    Code.put_compiler_option(:ignore_module_conflict, true)
    :ok
  end

  @doc "The source as the project's `mix format` writes it."
  @spec format(String.t(), String.t()) :: String.t()
  def format(source, file) do
    {formatter, _options} = Mix.Tasks.Format.formatter_for_file(file)
    formatter.(source)
  end

  @doc "Runs the tests in `source`, with a fault of `Plume.Faults` switched on if one is given."
  @spec run(String.t(), String.t(), map() | nil) :: map()
  def run(source, file, fault) do
    :persistent_term.put(__MODULE__, self())

    case compile(source, file) do
      {:ok, modules, warnings} ->
        {%{total: total}, struck?} = Plume.Faults.with_fault(fault, fn -> ExUnit.run(modules) end)
        result = %{total: total, failures: [], reported: [], warnings: warnings, struck: struck?}
        collect(result)

      {:error, failure} ->
        %{total: 0, failures: [failure], reported: [], warnings: [], struck: false}
    end
  end

  @doc "Hands a value from inside a test to the command."
  @spec report(term()) :: any()
  def report(value), do: send(:persistent_term.get(__MODULE__), {:reported, value})

  @impl true
  def init(_options), do: {:ok, :persistent_term.get(__MODULE__)}

  @impl true
  def handle_cast({:test_finished, %{state: {:failed, failures}} = test}, runner) do
    plain = fn
      :diff_enabled?, _ -> false
      _part, text -> text
    end

    message = ExUnit.Formatter.format_test_failure(test, failures, 1, 100, plain)

    lines =
      for {_kind, _reason, stack} <- failures,
          {module, _function, _arity, place} <- stack,
          module == test.module,
          do: place[:line]

    send(runner, {:failure, %{message: message, lines: Enum.filter(lines, & &1)}})
    {:noreply, runner}
  end

  def handle_cast({:test_finished, %{state: {kind, reason}}}, runner) do
    send(
      runner,
      {:failure, %{message: "ExUnit did not run it (#{kind}): #{inspect(reason)}", lines: []}}
    )

    {:noreply, runner}
  end

  def handle_cast(_event, runner), do: {:noreply, runner}

  # Most projects alias `test` to create and migrate their database first.
  defp before_tests do
    tasks = List.wrap(Mix.Project.config()[:aliases][:test])
    Enum.take_while(tasks, &(is_binary(&1) and hd(OptionParser.split(&1)) != "test"))
  end

  defp run_task(line) do
    [task | args] = OptionParser.split(line)
    Mix.Task.run(task, args)
  end

  defp require_helper(folder) do
    file = Path.join(folder, "test_helper.exs")
    if File.exists?(file), do: Code.require_file(file)
  end

  # Compiling a case hands it to ExUnit, so only one that has run before is named again.
  defp compile(source, file) do
    case Process.get(:plume_compiled) do
      {^source, modules, warnings} -> {:ok, modules, warnings}
      _other -> compile_anew(source, file)
    end
  end

  defp compile_anew(source, file) do
    Process.delete(:plume_compiled)

    case with_diagnostics(fn -> try_compile(source, file) end) do
      {{:ok, modules}, diagnostics} ->
        warnings = Enum.map(diagnostics, & &1.message)
        Process.put(:plume_compiled, {source, modules, warnings})
        {:ok, [], warnings}

      {{:error, message}, diagnostics} ->
        errors = for %{severity: :error} = error <- diagnostics, do: error.message
        {:error, %{message: Enum.join(errors ++ [message], "\n"), lines: []}}
    end
  end

  defp try_compile(source, file) do
    {:ok, source |> Code.compile_string(Path.expand(file)) |> Keyword.keys()}
  catch
    kind, reason -> {:error, Exception.format_banner(kind, reason, __STACKTRACE__)}
  end

  defp with_diagnostics(compile) do
    if function_exported?(Code, :with_diagnostics, 1) do
      apply(Code, :with_diagnostics, [compile])
    else
      {result, printed} = ExUnit.CaptureIO.with_io(:stderr, compile)
      {result, if(printed == "", do: [], else: [%{severity: :warning, message: printed}])}
    end
  end

  defp collect(result) do
    receive do
      {:failure, failure} ->
        collect(%{result | failures: result.failures ++ [failure]})

      {:reported, value} ->
        collect(%{result | reported: result.reported ++ [Plume.Term.encode(value)]})
    after
      0 -> result
    end
  end
end
