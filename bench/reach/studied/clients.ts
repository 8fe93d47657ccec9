import Ajv from "ajv";
import axios, { AxiosError } from "axios";
import { Command } from "commander";
import { cosmiconfig } from "cosmiconfig";
import ExcelJS from "exceljs";
import { XMLParser } from "fast-xml-parser";
import { useFormik } from "formik";
import { request } from "graphql-request";
import matter from "gray-matter";
import ini from "ini";
import Joi from "joi";
import JSON5 from "json5";
import Papa from "papaparse";
import prompts from "prompts";
import { useForm, type FieldValues, type SubmitHandler, type UseFormReturn } from "react-hook-form";
import { useLoaderData, useLocation } from "react-router";
import { createStore, type AnyAction } from "redux";
import superagent from "superagent";
import useSWR from "swr";
import { defineComponent, h, ref, type Component } from "vue";
import * as yup from "yup";

interface Login { name: string }
interface Rename { type: "rename"; name: string }
declare const text: string, login: Login, rename: Rename, fault: unknown;

if (fault instanceof AxiosError) fault.response?.data.reason.trim(); // read
(await superagent.get(text)).body.name.trim(); // read
(await request(text, text)).viewer.name.trim(); // read
new Command().action((options) => options.name.trim()); // read
(await cosmiconfig("app").search())?.config.name.trim(); // read
new XMLParser().parse(text).feed.title.trim(); // read
matter(text).data.title.trim(); // read
ini.parse(text).server.port.toFixed(); // read
JSON5.parse(text).name.trim(); // read
Papa.parse(text, { complete: (results) => results.meta.delimiter.trim() });
(await prompts({ type: "text", name: "name", message: "" })).name.trim(); // read
Joi.object().validate(login).value.name.trim(); // read
(await Joi.object().validateAsync(login)).name.trim(); // read
(await yup.mixed().validate(login))?.toString();
new ExcelJS.Workbook().worksheets[0].getColumn(1).eachCell((cell) => cell.text.trim());
useLoaderData().name.trim(); // read
useLocation().state.from.trim(); // read
useSWR(text).data.name.trim(); // read
useSWR(text).error.status.toFixed(); // read
useForm().handleSubmit((values) => values.name.trim()); // read
useForm().getValues().name.trim(); // read

if (fault instanceof AxiosError) console.log(fault.response?.status, fault.config?.url);
axios.create().interceptors.response.use(undefined, (error: AxiosError) => Promise.reject(error));
new Ajv().compile<Login>({ type: "object" })(login);
new Command().option("--name <n>").action(function (options: Login) { this.opts<Login>().name.trim(); options.name.trim(); });
matter.stringify(text, login);
ini.stringify(login);
const submit: SubmitHandler<Login> = (values) => values.name.trim();
const form = useForm<Login>({ defaultValues: login });
form.handleSubmit(submit);
form.register("name", { onChange: (event: { target: HTMLInputElement }) => event.target.value, validate: (name) => name.length > 0 });
export const valuesOf = <T extends FieldValues>({ getValues }: UseFormReturn<T>): T => getValues();
useForm().register("anything");
useFormik({ initialValues: login, onSubmit: (values) => void values.name.trim() }).values.name.trim();
createStore((state: Login = login, action: AnyAction) => (action.type === "rename" ? { name: action.name } : state)).dispatch(rename);
useSWR(text, async () => login).data?.name.trim();
ref<any>(login).value.name.trim();
export const views: Component[] = [defineComponent({ props: { name: String }, setup: (props) => () => h("p", { ...login }, props.name) })];
yup.object({ name: yup.string().required() }).test("named", (value) => value.name.length > 0).validateSync(login).name.trim();
