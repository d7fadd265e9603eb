defmodule Plume.TermTest do
  use ExUnit.Case, async: true

  alias Plume.Term

  defmodule User do
    defstruct [:name, :hashed_password, :posts]
    def __schema__(:fields), do: [:name, :hashed_password]
    def __schema__(:redact_fields), do: [:hashed_password]
  end

  test "values come back as they were" do
    values = [
      nil,
      true,
      1.0,
      2 ** 70,
      :librarian,
      "\#{raise \"ran\"}",
      <<255, 0>>,
      {1, [2]},
      %{"a" => %{b: 1}},
      1..2,
      ~D[2019-04-04],
      ~T[10:00:00.120],
      ~N[2019-04-04 10:00:00],
      ~U[2019-04-04 10:00:00.000001Z]
    ]

    assert values |> Term.encode() |> Term.decode() === values
  end

  test "a schema loses its redacted fields and its associations" do
    assert Term.encode(%User{name: "Mira", hashed_password: "x", posts: []})["fields"] ==
             %{"name" => "Mira"}
  end

  test "a name from a flow makes no atom and finds no module" do
    assert_raise ArgumentError, fn -> Term.decode(%{"$" => "atom", "text" => "never seen 1"}) end

    assert_raise RuntimeError, ~r/no module Never.Seen/, fn ->
      Term.decode(%{"$" => "struct", "name" => "Never.Seen", "fields" => %{}})
    end
  end
end

defmodule Plume.OutboxTest do
  use ExUnit.Case

  alias Plume.Outbox

  test "a stalled reader costs events, and neither memory nor time" do
    test = self()

    write = fn event ->
      if event[:number] == 1, do: send(test, {:stalled, self()}) && receive(do: (:go -> :ok))
      send(test, event)
    end

    Outbox.start(write, 10_000)
    for number <- 1..1000, do: Outbox.post(%{number: number, text: String.duplicate("x", 100)})
    assert_receive {:stalled, carrier}, 5000
    assert {:message_queue_len, waiting} = Process.info(carrier, :message_queue_len)
    assert waiting < 100

    send(carrier, :go)
    Outbox.flush()
    assert_received %{event: "dropped", count: count}
    assert count == 999 - waiting
  end
end

defmodule Plume.ObserverTest do
  use ExUnit.Case

  alias Plume.{Observer, Outbox}

  setup do
    test = self()
    Outbox.start(&send(test, &1))
  end

  defp query(sql) do
    metadata = %{repo: Shop.Repo, query: sql, params: [1], result: {:ok, %{}}}
    Observer.handle([:shop, :repo, :query], %{}, metadata, nil)
  end

  test "a statement is of the callback that ran it, also from a task, and of no other process" do
    socket = %{transport_pid: self(), view: ShopWeb.Index}
    event = %{socket: socket, event: "save", params: %{}}
    Observer.handle([:phoenix, :live_view, :handle_event, :start], %{}, event, nil)
    query("own")
    Task.await(Task.async(fn -> query("task") end))
    {_pid, monitor} = spawn_monitor(fn -> query("background") end)
    assert_receive {:DOWN, ^monitor, _, _, :normal}, 5000
    Outbox.flush()

    assert_received %{event: "callback", name: "save", activity: activity}
    assert_received %{sql: "own", activity: ^activity}
    assert_received %{sql: "task", activity: ^activity}
    refute_received %{sql: "background"}
  end

  test "metadata of a shape that it does not know does not reach the app as an error" do
    assert Observer.handle([:phoenix, :live_view, :mount, :start], %{}, %{}, nil) == :ok
  end
end

defmodule Plume.DetourTest do
  use ExUnit.Case

  def around(_module, :double, [1], _original), do: :broken
  def around(_module, :double, args, original), do: original.(args)

  @tag :tmp_dir
  test "a function goes through the handler, also when its own module calls it", %{
    tmp_dir: folder
  } do
    source =
      "defmodule Detoured do def double(n), do: 2 * n; def all(list), do: Enum.map(list, &double/1) end"

    before = Code.compiler_options(debug_info: true)
    [{module, binary}] = Code.compile_string(source)
    Code.compiler_options(before)
    File.write!(Path.join(folder, "#{module}.beam"), binary)
    Code.prepend_path(folder)

    for _twice <- 1..2, do: Plume.Detour.install(module, [double: 1, absent: 1], __MODULE__)
    assert module.all([1, 2]) == [:broken, 4]
  end
end

defmodule Plume.RepoFaultsTest do
  use ExUnit.Case, async: true

  defp field(name), do: {{:., [], [{:&, [], [0]}, name]}, [], []}

  defp rewritten(fault, query) do
    query = Map.merge(%{__struct__: Ecto.Query, from: %{source: {"books", nil}}}, query)

    broken =
      Plume.RepoFaults.break(fault, nil, :prepare_query, [:all, query, []], &Enum.at(&1, 1))

    broken && broken.()
  end

  test "only the named condition is dropped, and only on its table" do
    genre = {:==, [], [field(:genre), {:^, [], [0]}]}
    query = %{wheres: [%{expr: {:and, [], [field(:lendable), genre]}}]}
    fault = %{"kind" => "drop_condition", "table" => "books", "fields" => ["genre"]}

    assert rewritten(fault, query).wheres ==
             [%{expr: {:and, [], [field(:lendable), {:or, [], [genre, true]}]}}]

    refute rewritten(%{fault | "table" => "loans"}, query)
    refute rewritten(%{fault | "fields" => ["title"]}, query)
  end

  test "an order is reversed term by term" do
    query = %{order_bys: [%{expr: [asc: field(:price), desc_nulls_last: field(:id)]}]}

    assert rewritten(%{"kind" => "reverse_order", "table" => "books"}, query).order_bys ==
             [%{expr: [desc: field(:price), asc: field(:id)]}]
  end
end
