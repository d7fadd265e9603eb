defmodule Plume.Trace.Assigns do
  @moduledoc """
  Reports the assigns that changed since the last report of this process. An owner is a view, with
  the cid 0, or one of its components. Nothing is read or kept while nobody is looking.
  """

  alias Plume.Trace.{Current, Value}

  @type owner :: {cid :: non_neg_integer(), module(), assigns :: map()}

  @spec collect(boolean()) :: :ok
  def collect(on?), do: :persistent_term.put(__MODULE__, on?)

  @spec collecting?() :: boolean()
  def collecting?, do: :persistent_term.get(__MODULE__)

  @spec report(owner()) :: any()
  def report({cid, _module, assigns} = owner) do
    if collecting?() do
      reported = Process.get(:plume_assigns, %{})
      Process.put(:plume_assigns, Map.put(reported, cid, assigns))
      changes = changes(owner, reported[cid] || %{})
      if changes.changed != [] or changes.removed != [], do: Current.post("assigns", changes)
    else
      forget()
    end
  end

  @doc "Forgets all owners but these, and gives the cids of those that it forgot."
  @spec keep([non_neg_integer()]) :: [non_neg_integer()]
  def keep(cids) do
    {kept, gone} = Map.split(Process.get(:plume_assigns, %{}), cids)
    if gone != %{}, do: Process.put(:plume_assigns, kept)
    Map.keys(gone)
  end

  @doc "Reports all that the owners hold now, as the base for later changes."
  @spec snapshot([owner()]) :: :ok
  def snapshot(owners) do
    Process.put(:plume_assigns, Map.new(owners, fn {cid, _module, assigns} -> {cid, assigns} end))

    Current.post("snapshot", %{
      process: inspect(self()),
      owners: Enum.map(owners, &changes(&1, %{}))
    })
  end

  @spec forget() :: any()
  def forget, do: Process.delete(:plume_assigns)

  # An assign that was left alone is the same term in memory, so comparing it costs nothing.
  defp changes({cid, module, assigns}, before) do
    changed =
      for {name, value} <- assigns,
          name != :__changed__,
          Map.fetch(before, name) !== {:ok, value} do
        %{name: name_of(name), value: Value.encode(value), bytes: :erlang.external_size(value)}
      end

    removed = for {name, _value} <- before, not is_map_key(assigns, name), do: name_of(name)
    %{cid: cid, module: inspect(module), changed: changed, removed: removed -- ["__changed__"]}
  end

  defp name_of(name), do: if(is_atom(name), do: Atom.to_string(name), else: inspect(name))
end
