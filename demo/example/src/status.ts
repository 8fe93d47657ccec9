// A numeric enum accepts any number.
import { StatusCodes } from "http-status-codes";

const describe = (status: StatusCodes) => StatusCodes[status].toLowerCase();

console.log(describe(new Response(null, { status: 522 }).status));
