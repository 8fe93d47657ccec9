// A schema for each type that is claimed for outside data. `soundly-typed fix` adds to this file.
import { z } from "zod";
import { Role, type Team, type User } from "./model.js";

export const userSchema: z.ZodType<User> = z.object({
  id: z.number(),
  name: z.string(),
  role: z.enum(Role).optional(),
});

export const teamSchema: z.ZodType<Team> = z.object({ lead: userSchema, teams: z.array(z.lazy(() => teamSchema)) });
