defmodule Plume.Trace.Request do
  @moduledoc "Makes a trace of each request that a router takes. A router may forward to another."

  alias Plume.Trace.{Assigns, Current, Stack, Value}

  # These carry the rendered page from a LiveView or a template to its layout.
  @rendering [:content, :inner_content, :layout]

  @spec entered(map()) :: any()
  def entered(%{conn: conn} = route) do
    depth = Process.get(:plume_trace_routers, 0)
    Process.put(:plume_trace_routers, depth + 1)

    if depth == 0 do
      query = if conn.query_string == "", do: "", else: "?" <> conn.query_string
      path = conn.request_path <> query

      cause = %{
        kind: "request",
        method: conn.method,
        host: conn.host,
        port: conn.port,
        path: path
      }

      Current.begin(%{
        cause: cause,
        module: inspect(module(route)),
        hasAssigns: Assigns.collecting?()
      })
    end
  end

  @doc "The callback that the route names: a controller's action, or any plug's `call`."
  @spec callback(map()) :: map()
  def callback(%{plug: plug, plug_opts: options} = route) do
    action? = is_atom(options) and function_exported?(plug, options, 2)
    name = if action?, do: options, else: :call
    params = with %_unfetched{} <- conn(route).params, do: route[:path_params]
    %{name: name, module: inspect(plug), params: Value.encode(params)}
  end

  @spec left(map()) :: any()
  def left(route) do
    if Process.put(:plume_trace_routers, Process.get(:plume_trace_routers, 1) - 1) == 1,
      do: finish(route)
  end

  defp finish(route) do
    conn = conn(route)
    Assigns.report({0, module(route), Map.drop(conn.assigns, @rendering)})
    status = if failure = failure(route), do: crashed(failure), else: conn.status
    location = with {_name, to} <- List.keyfind(conn.resp_headers, "location", 0), do: to
    Current.finish(%{status: status, location: location})
  after
    Assigns.forget()
    Current.forget()
  end

  defp crashed({kind, reason, stack}) do
    Current.post("crash", %{time: Current.now(), crash: Stack.crash(kind, reason, stack)})
    exception = Exception.normalize(kind, reason, stack)
    if kind == :error, do: Plug.Exception.status(exception), else: 500
  end

  defp failure(%{reason: %{__struct__: Plug.Conn.WrapperError} = wrapper}),
    do: {wrapper.kind, wrapper.reason, wrapper.stack}

  defp failure(%{kind: kind, reason: reason, stacktrace: stack}), do: {kind, reason, stack}
  defp failure(_route), do: nil

  defp conn(%{reason: %{__struct__: Plug.Conn.WrapperError, conn: conn}}), do: conn
  defp conn(route), do: route.conn

  defp module(%{phoenix_live_view: live}) when is_tuple(live), do: elem(live, 0)
  defp module(route), do: route.plug
end
