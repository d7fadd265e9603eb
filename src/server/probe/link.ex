defmodule Plume.Link do
  @moduledoc """
  The probe's connection to the `plume` command: JSON messages, each after its length.
  The probe connects out and listens to nothing. When the connection closes, the VM ends.
  """

  @doc "Takes `PORT:KEY`, and answers requests for good."
  @spec serve(String.t()) :: no_return()
  def serve(address) do
    System.delete_env("PLUME_LINK")
    [port, key] = String.split(address, ":")
    options = [:binary, packet: 4, active: false, nodelay: true]
    {:ok, socket} = :gen_tcp.connect({127, 0, 0, 1}, String.to_integer(port), options)
    :ok = :gen_tcp.send(socket, key)
    Plume.Outbox.start(&write(socket, &1))
    worker = self()
    spawn(fn -> read(socket, worker) end)
    # What a request starts is linked to this process, and its end must not end the probe.
    Process.flag(:trap_exit, true)
    work(socket)
  end

  defp read(socket, worker) do
    case :gen_tcp.recv(socket, 0) do
      {:ok, request} -> send(worker, {:request, request})
      {:error, _} -> System.halt(0)
    end

    read(socket, worker)
  end

  defp work(socket) do
    receive do
      {:request, request} ->
        %{"id" => id, "op" => op, "args" => args} = json().decode!(request)
        answer(socket, id, op, args)

      _other ->
        :ok
    end

    work(socket)
  end

  defp answer(socket, id, op, args) do
    write(socket, %{id: id, value: Plume.Commands.run(op, args)})
  catch
    :error, %{__exception__: true} = error ->
      write(socket, %{id: id, error: Exception.message(error)})

    kind, reason ->
      write(socket, %{id: id, error: Exception.format(kind, reason, __STACKTRACE__)})
  end

  defp write(socket, message), do: :gen_tcp.send(socket, json().encode_to_iodata!(message))
  defp json, do: Application.get_env(:phoenix, :json_library, Jason)
end
