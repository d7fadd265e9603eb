defmodule Plume.Trace do
  @moduledoc """
  Reports what the server does for the DevTools panel. A trace is the work for one request, or for
  one message to a LiveView's process. `src/wire/trace/events.ts` describes what is posted.
  """

  alias Plume.Trace.{Assigns, Current, Stack, Store, Telemetry, Value, View, Watcher}

  @doc "Answers the op `trace`."
  @spec run(map()) :: term()
  def run(%{"do" => "start"}) do
    start(Plume.App.applications(), for({_app, repo} <- Plume.App.repos(), do: repo))
    %{redacted: redacted_names(Plume.App.modules())}
  end

  def run(%{"do" => "assigns", "on" => on?}) do
    Assigns.collect(on?)
    if on?, do: Enum.each(Watcher.views(), &View.ask_for_snapshot/1)
    :ok
  end

  def run(%{"do" => "more", "id" => id}), do: Value.more(id)

  @doc "Starts tracing, once. Stack frames of `applications` count as the project's."
  @spec start([atom()], [module()]) :: :ok
  def start(applications, repos) do
    unless Process.whereis(Watcher) do
      Current.setup()
      Assigns.collect(false)
      Stack.setup(applications)
      Watcher.start(&Store.setup/0)
      Telemetry.attach(repos)
    end

    :ok
  end

  # A redacted field is also a param and a column, where nothing marks it.
  defp redacted_names(modules) do
    :code.ensure_modules_loaded(modules)

    for module <- modules,
        field <- Value.redacted_fields(module),
        name <- [field, module.__schema__(:field_source, field) || field],
        uniq: true,
        do: name
  end
end
