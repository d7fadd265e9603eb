defmodule Plume.Commands do
  @moduledoc "All that the command can ask of the probe. `src/server/ops.ts` has the types."

  alias Plume.{App, Database, Observer, Outbox, Runner, Schemas, Session, Support}

  @spec run(String.t(), map()) :: term()
  def run("describe", _args), do: App.describe()
  def run("use_database", args), do: App.use_database(args["repo"], args["database"])
  def run("pending_migrations", args), do: App.pending_migrations(args["repo"])
  def run("start", args), do: App.start(args)
  def run("storage_status", args), do: Database.storage_status(args["repo"])
  def run("connect", args), do: Database.connect(args)
  def run("disconnect", args), do: Database.disconnect(args["connection"])
  def run("query", args), do: Database.query(args)
  def run("insert", args), do: Database.insert(args["repo"], args["rows"])
  def run("schemas", _args), do: Schemas.describe()
  def run("observe", _args), do: Observer.attach()
  def run("trace", args), do: Plume.Trace.run(args)
  def run("flush", _args), do: Outbox.flush()
  def run("cookies", args), do: Session.cookies(args["endpoint"], args["session"])
  def run("hash_password", args), do: Session.hash_password(args["library"], args["password"])
  def run("start_tests", _args), do: Runner.start()
  def run("support", args), do: Support.describe(args["case"])
  def run("format", args), do: Runner.format(args["source"], args["file"])
  def run("test", args), do: Runner.run(args["source"], args["file"], args["fault"])
end
