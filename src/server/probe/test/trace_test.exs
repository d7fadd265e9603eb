defmodule Plume.TraceTest do
  use ExUnit.Case

  alias Plume.{Outbox, Trace}
  alias Plume.Trace.{Assigns, Current, Stack, Store, Telemetry, Value, Watcher}

  # Stands in for LiveView's channel, with its telemetry, its messages and its state. With another
  # `:key` for the socket, it is a version whose private state differs.
  defmodule View do
    use GenServer

    def init(key) do
      socket = %{
        id: "a",
        view: __MODULE__,
        transport_pid: self(),
        assigns: %{count: 0, name: "n"}
      }

      {:ok, %{key => socket, key: key, components: {%{}, %{}, 1}}}
    end

    def handle_info(:mount, state), do: run(state, :mount, %{}, & &1)

    def handle_info(%{payload: {event, change}}, state),
      do: run(state, :handle_event, %{event: event, params: %{"by" => "1"}}, change)

    def handle_info({:quietly, change}, state),
      do: {:noreply, update_in(state[state.key].assigns, change)}

    def handle_info({:components, by_cid}, state),
      do: {:noreply, %{state | components: {by_cid, %{}, 1}}}

    defp run(state, callback, metadata, change) do
      socket = span(callback, Map.put(metadata, :socket, state[state.key]), change)
      {:noreply, %{state | state.key => span(:render, %{socket: socket}, & &1)}}
    end

    defp span(callback, metadata, change) do
      name = [:phoenix, :live_view, callback]
      Telemetry.handle(name ++ [:start], %{}, metadata, nil)
      metadata = update_in(metadata.socket.assigns, change)
      Telemetry.handle(name ++ [:stop], %{duration: 1000}, metadata, nil)
      metadata.socket
    end
  end

  defmodule Account do
    defstruct [:name, :answer, :age]
    def __schema__(:redact_fields), do: [:answer]
  end

  setup_all do
    Current.setup()
    Stack.setup([])
    Watcher.start(&Store.setup/0)
  end

  setup do
    test = self()
    Outbox.start(&send(test, &1))
    Assigns.collect(true)
  end

  defp mount(key \\ :socket) do
    {:ok, view} = GenServer.start(View, key)
    on_exit(fn -> GenServer.whereis(view) && Process.exit(view, :shutdown) end)
    send(view, :mount)
    assert_receive %{type: "end"}, 5000
    view
  end

  defp push(view, ref, change),
    do:
      send(view, %{
        __struct__: Phoenix.Socket.Message,
        event: "event",
        ref: ref,
        payload: {"go", change}
      })

  defp query(sql \\ "SELECT 1") do
    metadata = %{query: sql, params: [7], result: {:ok, %{num_rows: 2}}, repo: Repo}
    Telemetry.handle([:app, :repo, :query], %{query_time: 1000}, metadata, nil)
  end

  defp events(view) do
    :sys.get_state(view, :infinity)
    Outbox.flush()

    Stream.repeatedly(fn -> receive(do: (%{} = event -> event), after: (0 -> nil)) end)
    |> Enum.take_while(& &1)
  end

  defp changes(events),
    do:
      for(
        %{type: "assigns"} = event <- events,
        %{name: name, value: value} <- event.changed,
        do: {event.cid, name, value}
      )

  test "an event has its ref, its callbacks, its queries and only the assigns that changed" do
    view = mount()
    events(view)
    push(view, "9", fn assigns -> query() && %{assigns | count: 1} end)
    assert [%{type: "begin", cause: %{ref: "9"}, topic: "lv:a", trace: id} | rest] = events(view)
    assert Enum.all?(rest, &(&1.trace == id))
    assert for(%{type: "callback", name: name} <- rest, do: name) == [:handle_event, :render]
    assert %{params: ["7"], rows: 2, inTask: false} = Enum.find(rest, &(&1.type == "query"))
    assert changes(rest) == [{0, "count", "1"}]
  end

  test "handle_info and components are seen without telemetry" do
    view = mount()
    events(view)
    send(view, {:quietly, &Map.put(&1, :seen, true)})
    send(view, {:components, %{3 => {Counter, "c", %{n: 1}, %{}, nil}}})
    send(view, {:components, %{}})
    assert [%{cause: %{kind: "info", callback: "handle_info"}} | rest] = events(view)
    assert changes(rest) == [{0, "seen", "true"}, {3, "n", "1"}]
    assert List.last(rest).gone == [3]
  end

  test "a version with another state loses the assigns that were never rendered, and nothing else" do
    view = mount(:renamed)
    events(view)
    send(view, {:quietly, &Map.put(&1, :seen, true)})
    assert [%{type: "begin"}, %{type: "end"}] = events(view)
    push(view, "9", &%{&1 | count: 1})
    assert [%{cause: %{ref: "9"}} | rest] = events(view)
    assert {0, "count", "1"} in changes(rest)
  end

  test "without the debug function, telemetry alone divides the traces" do
    view = mount()
    :sys.no_debug(view)
    events(view)
    for count <- [1, 2], do: push(view, "9", &%{&1 | count: count})
    events = events(view)
    assert [%{kind: "push", event: "event"}, _second] = for(%{cause: cause} <- events, do: cause)
    assert changes(events) == [{0, "count", "1"}, {0, "count", "2"}]
  end

  test "no assigns are read until asked for, and then all at once" do
    Assigns.collect(false)
    view = mount()
    push(view, "9", &%{&1 | count: 1})
    refute Enum.any?(events(view), &(&1.type in ["assigns", "snapshot"]))
    refute List.keymember?(elem(Process.info(view, :dictionary), 1), :plume_assigns, 0)

    Trace.run(%{"do" => "assigns", "on" => true})

    assert [%{owners: [%{changed: changed}]}] =
             for(%{type: "snapshot"} = event <- events(view), do: event)

    assert changed |> Enum.map(& &1.name) |> Enum.sort() == ["count", "name"]
  end

  test "a task's query stays with the event that started it" do
    view = mount()
    events(view)
    push(view, "1", &Map.put(&1, :task, Task.start_link(fn -> receive(do: (:go -> query())) end)))
    push(view, "2", & &1)
    [%{trace: first} | _] = events(view)
    {:ok, task} = :sys.get_state(view).socket.assigns.task
    send(task, :go)
    assert_receive %{type: "query", trace: ^first, inTask: true}, 5000
  end

  test "a crash with no telemetry has its exception and its stack" do
    view = mount()
    process = inspect(view)
    :logger.set_module_level([:gen_server, :proc_lib], :none)
    on_exit(fn -> :logger.unset_module_level([:gen_server, :proc_lib]) end)
    assert view in Watcher.views()
    send(view, :unknown)
    assert_receive %{type: "exit", process: ^process, crash: crash}, 5000
    assert crash.message.text =~ "FunctionClauseError"
    assert hd(crash.stack).call == "Plume.TraceTest.View.handle_info/2"
  end

  test "background work and metadata of another shape are passed over" do
    query()
    Telemetry.handle([:phoenix, :live_view, :mount, :stop], %{}, %{socket: :other}, nil)
    Outbox.flush()
    refute_received %{type: "query"}
  end

  test "with a reader that has stalled the view goes on, the queue stays capped, and the loss is told" do
    view = mount()
    test = self()

    stall = fn ->
      Process.put(:stalled, true) || (send(test, {:stalled, self()}) && receive(do: (:go -> :ok)))
    end

    Outbox.start(fn event -> stall.() && send(test, event) end, 200_000)
    for count <- 1..3000, do: push(view, "#{count}", &%{&1 | count: count})

    assert :sys.get_state(view, :infinity).socket.assigns.count == 3000
    assert_receive {:stalled, reader}, 5000
    assert :erlang.external_size(Process.info(reader, :messages)) < 200_000
    send(reader, :go)
    assert_receive %{type: "dropped", count: count}, 5000
    assert count > 10_000
  end

  test "a large value is cut, and the rest comes in parts" do
    assert %{items: items, left: 70, rest: rest} = Value.encode(Enum.to_list(1..120))
    assert length(items) == 50
    assert %{items: [["50", "51"] | _], left: 20} = Value.more(rest)

    text = String.duplicate("é", 5000)
    assert %{text: head, rest: rest} = Value.encode(text, 1)
    assert head <> Value.more(rest).text == text
  end

  test "a value of any width or depth has a bounded size" do
    wide = for row <- 1..300, do: Map.new(1..300, &{&1, [row]})
    assert :erlang.external_size(Value.encode(wide)) < 100_000
    assert :erlang.external_size(Value.encode(Enum.reduce(1..5000, nil, &{&2, &1}))) < 3000
  end

  test "the store lets its oldest parts go" do
    [first | _] = ids = for _ <- 1..5, do: Store.put(:binary.copy("x", 8_000_000))
    assert Store.fetch(first) == :error
    assert {:ok, _part} = Store.fetch(List.last(ids))
    assert Store.put(:binary.copy("x", 17_000_000)) == nil
  end

  test "redacted fields and raw bytes stay in the app" do
    assert Value.encode(%Account{name: <<255, 0>>, answer: "Rex", age: [1 | 2]}).items ==
             [["name", "<<2 bytes>>"], ["answer", ":redacted"], ["age", "[1 | 2]"]]
  end
end
