defmodule Plume.Session do
  @moduledoc "What a replay needs to log in: the cookie for a session, and a password's hash."

  @hashers %{"bcrypt" => Bcrypt, "argon2" => Argon2, "pbkdf2" => Pbkdf2}

  @spec cookies(String.t(), map()) :: [map()]
  def cookies(name, session) do
    response = respond(Plume.Term.module!(name), Plume.Term.decode(session))
    for {name, %{value: value}} <- response.resp_cookies, do: %{name: name, value: value}
  end

  @doc "Gives nil when the app does not have the library."
  @spec hash_password(String.t(), String.t()) :: String.t() | nil
  def hash_password(library, password) do
    hasher = Map.fetch!(@hashers, library)
    if Code.ensure_loaded?(hasher), do: hasher.hash_pwd_salt(password)
  end

  # A socket that reads the session has its options. Without one, the endpoint has to answer a request.
  defp respond(endpoint, session) do
    conn = Plug.Test.conn(:get, endpoint.url() <> "/")

    case Enum.find_value(endpoint.__sockets__(), &session_options/1) do
      nil ->
        conn |> Plug.Test.init_test_session(session) |> endpoint.call([])

      options ->
        %{conn | secret_key_base: endpoint.config(:secret_key_base)}
        |> Plug.Session.call(Plug.Session.init(options))
        |> Plug.Conn.fetch_session()
        |> put_all(session)
        |> Plug.Conn.send_resp(200, "")
    end
  end

  defp session_options({_path, _module, options}) do
    with transport when is_list(transport) <- options[:websocket],
         {:session, found} <- List.keyfind(transport[:connect_info] || [], :session, 0) do
      with {module, function, args} <- found, do: apply(module, function, args)
    else
      _ -> nil
    end
  end

  defp put_all(conn, session),
    do:
      Enum.reduce(session, conn, fn {key, value}, conn ->
        Plug.Conn.put_session(conn, key, value)
      end)
end
